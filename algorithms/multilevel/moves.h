// Moves of single nodes by modularity: Leiden's local moving phase (Traag,
// Waltman and van Eck 2019).

#ifndef WEFT_ALGORITHMS_MULTILEVEL_MOVES_H_
#define WEFT_ALGORITHMS_MULTILEVEL_MOVES_H_

#include "algorithms/multilevel/null_model.h"
#include "engine/levels/level_sweep.h"

namespace weft {

// Holds nodes where an earlier result has them.
struct Inertia {
  // A move must gain over this share of the node's own weight.
  double share = 0;
  // A node that has a community to itself moves freely.
  bool exempts_singletons = false;
};

struct MoveRule {
  NullModel null;
  // Moving stops after a sweep that gains no more than this, in weight.
  double least_gain;
  Inertia inertia;
};

// Moves nodes to the community that raises the modularity most. The first sweep
// looks at the nodes in `visit`, and each later one at the neighbours of the
// nodes that moved.
//
// Each of the `communities` must have the number of one of its nodes. So any
// other node's own number is a community that it can have to itself.
absl::Status MoveNodes(LevelWorkers& workers, const LevelGraph& graph,
                       const MoveRule& rule, Random random, NodeSet visit,
                       std::span<int32_t> communities);

// Each node whose label is kNoCluster gets the neighbouring label that adds
// most to the modularity, even if that is a loss, and no other node moves.
// Labels are under `k`. A node that none can reach gets the last.
absl::Status Spread(LevelWorkers& workers, const LevelGraph& graph,
                    NullModel null, Random random, size_t k,
                    std::span<int32_t> labels);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_MOVES_H_
