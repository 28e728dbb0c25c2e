// The sets of each side that may be paired into co-clusters.

#ifndef WEFT_ALGORITHMS_ABC_CANDIDATES_H_
#define WEFT_ALGORITHMS_ABC_CANDIDATES_H_

#include "algorithms/abc/forest.h"

namespace weft {

// Parts of each side that has a constraint. If neither has, the bipartite graph
// is cut, and both sides get its parts.
absl::StatusOr<PerSide<Groups>> PartitionSides(const AbcSettings& settings,
                                               const AttributedGraph& graph,
                                               PerSide<size_t> parts);

// For a side without a constraint. Each vertex joins the one of the other
// side's `groups` that it scores best with. The followers of a group are nested
// by their count of edges to it, as cores are by degree.
absl::StatusOr<Forest> Followers(const AbcSettings& settings,
                                 const AttributedGraph& graph, Side side,
                                 Groups groups);

// The cores of the parts on a side with a constraint, and followers on one
// without.
absl::StatusOr<PerSide<Forest>> CandidateSets(const AbcSettings& settings,
                                              const AttributedGraph& graph,
                                              const PerSide<Groups>& parts,
                                              bool parts_are_cores = false);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_CANDIDATES_H_
