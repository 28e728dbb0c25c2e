// The local moving phase (Traag, Waltman and van Eck 2019).

#ifndef WEFT_ALGORITHMS_MULTILEVEL_MOVES_H_
#define WEFT_ALGORITHMS_MULTILEVEL_MOVES_H_

#include "algorithms/multilevel/partition.h"
#include "engine/levels/level_sweep.h"

namespace weft {

// Holds nodes where an earlier result has them.
struct Inertia {
  // A move must gain over this share of the node's own weight.
  double share = 0;
  // A node that has a community to itself moves freely.
  bool spares_lone = false;
};

// Moves nodes to the community that raises the modularity most. The first sweep
// looks at `partition.visit`, and each later one at the neighbours of the nodes
// that moved. It stops after a sweep that gains under `least_gain`, in weight.
absl::Status MoveNodes(LevelWorkers& workers, const LevelGraph& graph,
                       NullModel null, double least_gain, Inertia inertia,
                       Random random, NodePartition& partition);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_MOVES_H_
