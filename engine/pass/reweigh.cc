#include "engine/pass/reweigh.h"

#include <algorithm>

#include "engine/kernels/weights.h"

namespace weft {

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

absl::StatusOr<Weighting> Damped(const Store& store) {
  if (store.lens().reweigh) return Weighting();
  WEFT_ASSIGN_OR_RETURN(const WeightProfile weights, store.Weights());
  return weights.median == 0
             ? Weighting()
             : Weighting{Weighting::Kind::kDamped, weights.median};
}

absl::StatusOr<double> WeightSkew(const Store& store) {
  const auto edges = static_cast<double>(store.manifest().edges);
  const double mean = store.manifest().total_weight / edges;
  WEFT_ASSIGN_OR_RETURN(const WeightProfile weights, store.Weights());
  // The sample may miss the heaviest edges, but the rows' degrees bound their
  // share.
  WEFT_ASSIGN_OR_RETURN(const DegreeProfile* rows,
                        store.Degrees(store.row_side()));
  return std::max(weights.mean_square, rows->squared_weights / edges) / mean /
         mean;
}

}  // namespace weft
