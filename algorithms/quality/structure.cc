#include "algorithms/quality/structure.h"

#include "algorithms/labels.h"
#include "engine/rows.h"

namespace weft {

absl::StatusOr<Structure> MeasureStructure(Engine& engine,
                                           const PerSide<Labels>& labels,
                                           size_t k) {
  PerSide<std::vector<double>> volumes;
  for (const Side side : kSides) {
    volumes[side].resize(k);
    WEFT_ASSIGN_OR_RETURN(const auto degrees, Degrees(engine, side));
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t label, double degree) {
          if (label != kNoCluster) volumes[side][label] += degree;
        },
        labels[side], degrees));
  }
  std::vector<double> inside(k);
  WEFT_ASSIGN_OR_RETURN(const TallMatrix weights,
                        WeightsByCluster(engine, Side::kLeft, labels.left, k));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, int32_t label, std::span<const float> row) {
        if (label != kNoCluster) inside[label] += row[label];
      },
      labels.right, weights));

  const double total = engine.store().manifest().total_weight;
  Structure structure{};
  for (size_t c = 0; c < k; ++c) {
    const double volume = volumes.left[c] + volumes.right[c];
    structure.modularity +=
        inside[c] / total - volumes.left[c] / total * volumes.right[c] / total;
    if (volume > 0)
      structure.normalised_cut += std::max(0.0, 1 - 2 * inside[c] / volume);
  }
  return structure;
}

}  // namespace weft
