// One step of Spectral Recursive Embedding (Zha et al. 2001).

#ifndef WEFT_ALGORITHMS_SRE_BISECTION_H_
#define WEFT_ALGORITHMS_SRE_BISECTION_H_

#include <cstdint>
#include <vector>

#include "algorithms/run/cluster_options.h"
#include "engine/checkpoints/state_walker.h"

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

inline constexpr Option<bool> kRefineCuts(
    {.name = "refine",
     .help = "Whether to improve each cut on the edges",
     .fallback = "true"});

// Each part of a call takes some kilobytes of memory.
inline constexpr size_t kMostPartsAtOnce = 256;

// How good the split of a part is.
struct Bisection {
  double singular_value = 0;  // The second. The larger, the cleaner the split.
  double modularity = 0;      // Of the halves, on the part alone.
};

// What the latest plan for its part says of each vertex.
struct Placement {
  void Keep(StateWalker& walker) { walker(coordinates, halves, inner_degrees); }

  PerSide<TallVector<float>> coordinates;
  PerSide<Labels> halves;  // 0 or 1.
  // On the side that is not clustered, the weight inside its half. Empty before
  // the first plan.
  TallVector<float> inner_degrees;
};

// Plans the split of each of the `count` parts on its own edges, all in the
// same passes. Vertices labelled kNoCluster keep their `placement`. Both halves
// get a vertex of `options.side`, of which each part has at least two.
// `id_hashes` are the IdHashes() of the store's column side.
absl::StatusOr<std::vector<Bisection>> PlanBisections(
    Engine& engine, const ClusterOptions& options,
    const TallVector<uint32_t>& id_hashes, const PerSide<Labels>& parts,
    size_t count, Placement& placement);

// Of one call.
Demand BisectionDemand(const Store& store, const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_SRE_BISECTION_H_
