#include "engine/pass/reweigh.h"

#include <algorithm>
#include <vector>

#include "engine/kernels/weights.h"

namespace weft {
namespace {

constexpr size_t kSampleBlocks = 4;
constexpr size_t kSamplePerBlock = 16384;

absl::StatusOr<float> MedianWeight(Engine& engine) {
  const Store& store = engine.store();
  WEFT_ASSIGN_OR_RETURN(
      BlockReader reader,
      BlockReader::Create(store, engine.workspace().ledger()));
  std::vector<float> sample;
  const size_t count = std::min(kSampleBlocks, store.blocks().size());
  const size_t step =
      CeilDiv(std::ranges::max(store.blocks(), {}, &BlockRecord::edges).edges,
              kSamplePerBlock);
  for (size_t i = 0, edge = 0; i < count; ++i) {
    WEFT_RETURN_IF_ERROR(reader.Read(
        store.blocks()[i * store.blocks().size() / count],
        {0, store.stripes().size()}, /*keep=*/false, [&](const Tile& tile) {
          for (; edge < tile.edges; edge += step)
            sample.push_back(tile.weights[edge]);
          edge -= tile.edges;
        }));
  }
  const auto middle = sample.begin() + std::ssize(sample) / 2;
  std::ranges::nth_element(sample, middle);
  return *middle;
}

}  // namespace

Reweigh ReweighBy(Weighting weighting) {
  if (weighting.kind == Weighting::Kind::kPlain) return nullptr;
  if (weighting.kind == Weighting::Kind::kDamped)
    return [weighting](std::span<float> weights) {
      DampWeights(weights, weighting.unit);
    };
  return [](std::span<float> weights) { std::ranges::fill(weights, 1); };
}

Reweigh Trimmed(double most) {
  return [limit = static_cast<float>(std::clamp(most, kMinWeight, kMaxWeight))](
             std::span<float> weights) {
    for (float& weight : weights) weight = std::min(weight, limit);
  };
}

absl::StatusOr<Weighting> Damped(Engine& engine) {
  WEFT_ASSIGN_OR_RETURN(const float median, MedianWeight(engine));
  return Weighting{Weighting::Kind::kDamped, median};
}

}  // namespace weft
