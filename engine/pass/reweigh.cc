#include "engine/pass/reweigh.h"

#include <algorithm>
#include <vector>

#include "engine/kernels/weights.h"

namespace weft {
namespace {

constexpr size_t kSampleBlocks = 4;
constexpr size_t kSamplePerBlock = 16384;

// An even sample of the weights.
absl::StatusOr<std::vector<float>> SampleWeights(const Store& store,
                                                 MemoryLedger& ledger) {
  WEFT_ASSIGN_OR_RETURN(BlockReader reader, BlockReader::Create(store, ledger));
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
  return sample;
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

absl::StatusOr<Weighting> Damped(const Store& store, MemoryLedger& ledger) {
  if (store.lens().reweigh) return Weighting();
  WEFT_ASSIGN_OR_RETURN(std::vector<float> sample,
                        SampleWeights(store, ledger));
  if (sample.empty()) return Weighting();
  const auto middle = sample.begin() + std::ssize(sample) / 2;
  std::ranges::nth_element(sample, middle);
  return Weighting{Weighting::Kind::kDamped, *middle};
}

absl::StatusOr<double> WeightSkew(const Store& store) {
  const Manifest& graph = store.manifest();
  const auto edges = static_cast<double>(graph.edges);
  const double mean = graph.total_weight / edges;
  MemoryLedger ledger(2 * BlockReader::Footprint(store));
  WEFT_ASSIGN_OR_RETURN(const std::vector<float> sample,
                        SampleWeights(store, ledger));
  double in_sample = 0;
  for (const double weight : sample) in_sample += weight / mean * weight / mean;
  // The sample may miss the heaviest edges, but the rows' degrees bound their
  // share.
  RecordReader records = store.Records(VerticesFile(store.row_side()));
  double in_rows = 0;
  for (size_t i = 0; i < store.vertices(store.row_side()); ++i) {
    VertexRecord row{};
    WEFT_RETURN_IF_ERROR(records.Read(row));
    in_rows +=
        row.degree / mean * row.degree / mean / std::max(row.neighbours, 1U);
  }
  return std::max(
      in_sample / std::max<double>(1, static_cast<double>(sample.size())),
      in_rows / edges);
}

}  // namespace weft
