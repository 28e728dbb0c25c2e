// The refinement phase (Traag, Waltman and van Eck 2019).

#ifndef WEFT_ALGORITHMS_MULTILEVEL_REFINEMENT_H_
#define WEFT_ALGORITHMS_MULTILEVEL_REFINEMENT_H_

#include "algorithms/multilevel/partition.h"
#include "engine/levels/level_sweep.h"

namespace weft {

// Divides each community into connected groups. Every node starts alone. In one
// sweep, each that is still alone joins a neighbour's group in its community,
// if that raises the modularity.
//
// Returns the number of groups. `partition.group` numbers them from 0, and
// `partition.community` now holds the community of each group.
absl::StatusOr<size_t> RefineCommunities(LevelWorkers& workers,
                                         const LevelGraph& graph,
                                         NullModel null, Random random,
                                         NodePartition& partition);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_REFINEMENT_H_
