// One step of Spectral Recursive Embedding (Zha et al. 2001).

#ifndef WEFT_ALGORITHMS_SRE_BISECTION_H_
#define WEFT_ALGORITHMS_SRE_BISECTION_H_

#include <cstdint>

#include "algorithms/cluster_options.h"
#include "engine/tall.h"

namespace weft {

inline constexpr Option<std::string> kCut({.name = "cut",
                                           .help = "Where to cut",
                                           .placeholder = "RULE",
                                           .fallback = "zero",
                                           .choices = [] {
                                             return Words{"zero", "ncut"};
                                           }});
inline constexpr Optional<double> kTrimmedWeight(
    {.name = "max_weight",
     .help = "Trim larger weights to this",
     .range = {.above = 0}});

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
// `options.side`, of which the part has at least two. `id_hashes` are those of
// ColumnIdHashes().
absl::StatusOr<Bisection> PlanBisection(
    Engine& engine, const ClusterOptions& options,
    const TallVector<uint32_t>& id_hashes, const PerSide<Labels>& labels,
    int32_t part, PerSide<TallVector<float>>& coordinates);

Demand BisectionDemand(const Store& store, const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_SRE_BISECTION_H_
