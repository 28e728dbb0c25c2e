// One step of Spectral Recursive Embedding (Zha et al. 2001).

#ifndef WEFT_ALGORITHMS_SRE_BISECTION_H_
#define WEFT_ALGORITHMS_SRE_BISECTION_H_

#include <cstdint>

#include "algorithms/clustering.h"
#include "io/store/block_reader.h"

namespace weft {

// For choosing a cut by Ncut, each side's coordinates fall into this many bins.
inline constexpr size_t kCutBins = 32;

// A way to split a part. A vertex whose coordinate is at least the cut goes to
// the upper half.
struct Bisection {
  double singular_value = 0;  // The second. The larger, the cleaner the split.
  PerSide<float> cut;
};

// Plans the split of the vertices labelled `part`, on the edges among them
// alone, and writes their `coordinates`. Both halves get a vertex of
// `options.side`, of which the part has at least two.
absl::StatusOr<Bisection> PlanBisection(
    Engine& engine, const ClusterOptions& options,
    const PerSide<Labels>& labels, int32_t part,
    PerSide<TallVector<float>>& coordinates);

Demand BisectionDemand(const Store& store, const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_SRE_BISECTION_H_
