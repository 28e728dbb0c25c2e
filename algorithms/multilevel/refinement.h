// The refinement phase (Traag, Waltman and van Eck 2019).

#ifndef WEFT_ALGORITHMS_MULTILEVEL_REFINEMENT_H_
#define WEFT_ALGORITHMS_MULTILEVEL_REFINEMENT_H_

#include "algorithms/multilevel/null_model.h"
#include "engine/levels/level_sweep.h"

namespace weft {

// The groups that become the nodes of the next level.
struct NodeGroups {
  size_t count() const { return communities.size(); }

  NodeLabels of_node;      // From 0.
  NodeLabels communities;  // Of each group, numbered as MoveNodes() needs.
};

// Divides each of the nodes' `communities` into connected groups. Every node
// starts alone. In one sweep, each that is still alone joins a neighbour's
// group in its community, if that raises the modularity.
absl::StatusOr<NodeGroups> RefineCommunities(LevelWorkers& workers,
                                             const LevelGraph& graph,
                                             NullModel null, Random random,
                                             NodeLabels communities);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_REFINEMENT_H_
