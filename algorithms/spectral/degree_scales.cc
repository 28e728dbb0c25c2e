#include "algorithms/spectral/degree_scales.h"

#include <cmath>
#include <vector>

#include "engine/tall/rows.h"

namespace weft {

absl::StatusOr<TallVector<float>> DegreesIn(Engine& engine,
                                            const ScaledGraph& graph,
                                            Side side) {
  WEFT_ASSIGN_OR_RETURN(const Labels all,
                        Labels::Create(engine, engine.vertices(Other(side))));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix degrees,
                        WeightsByCluster(engine, Other(side), all, 1, graph));
  return MapToVector(
      engine, [](std::span<const float> degree) { return degree[0]; }, degrees);
}

template <typename Degree>
absl::StatusOr<TallVector<float>> InverseRootDegrees(
    Engine& engine, const TallVector<Degree>& degrees, double regularize,
    const Labels& parts, size_t count) {
  std::vector<double> sums(count);
  std::vector<double> sizes(count);
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, Degree degree, int32_t part) {
        if (part == kNoCluster) return;
        sums[part] += degree;
        ++sizes[part];
      },
      degrees, parts));
  return MapToVector(
      engine,
      [&](Degree degree, int32_t part) -> float {
        if (part == kNoCluster || degree <= 0) return 0;
        degree += static_cast<Degree>(regularize * sums[part] / sizes[part]);
        return static_cast<float>(1 / std::sqrt(degree));
      },
      degrees, parts);
}

template absl::StatusOr<TallVector<float>> InverseRootDegrees(
    Engine&, const TallVector<float>&, double, const Labels&, size_t);
template absl::StatusOr<TallVector<float>> InverseRootDegrees(
    Engine&, const TallVector<double>&, double, const Labels&, size_t);

}  // namespace weft
