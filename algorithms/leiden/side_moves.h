// Leiden's local moves, on the store itself. A vertex's gains depend only on
// the other side's labels, so a whole side can move in one pass (Barber 2007).

#ifndef WEFT_ALGORITHMS_LEIDEN_SIDE_MOVES_H_
#define WEFT_ALGORITHMS_LEIDEN_SIDE_MOVES_H_

#include <cstddef>
#include <vector>

#include "algorithms/multilevel/multilevel.h"
#include "engine/lists/edge_lists.h"

namespace weft {

// Holds the degrees and the counts of neighbours that every move needs.
class SideMover {
 public:
  static absl::StatusOr<SideMover> Create(Engine& engine, double resolution);

  // The memory of a mover, and of so many `moves`.
  static Demand DemandFor(const Store& store, size_t moves);

  double resolution() const { return resolution_; }

  // The sides move in turn, from `first`, until a move gains little or there
  // have been `most` of them. See Inertia::share for `inertia`.
  absl::Status Climb(Side first, size_t most, double inertia,
                     VertexPartition& communities) const;

 private:
  SideMover(Engine& engine, double resolution)
      : engine_(engine), resolution_(resolution) {}

  // Each vertex of `side` takes the community that raises the modularity most,
  // or kNoCluster if it is better off alone. Returns the modularity.
  absl::StatusOr<double> Move(Side side, size_t k, double inertia,
                              PerSide<Labels>& labels) const;

  Engine& engine_;
  double resolution_;
  std::vector<EdgeLists> lists_;  // Of the left side, and of the right.
  PerSide<TallVector<double>> degrees_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_SIDE_MOVES_H_
