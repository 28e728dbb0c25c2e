// Climbing Barber's modularity from a labelling of one side.

#ifndef WEFT_ALGORITHMS_BRIM_ASCENT_H_
#define WEFT_ALGORITHMS_BRIM_ASCENT_H_

#include <cstddef>

#include "engine/checkpoints/state_walker.h"
#include "engine/tall/small_matrix.h"
#include "engine/tall/tall.h"

namespace weft {

inline constexpr size_t kMostBrimSteps = 40;

struct Communities {
  PerSide<Labels> labels;
  // The share of all weight between community i's left and community j's right
  // vertices.
  Matrix flows;
  double modularity = -1;

  size_t count() const { return flows.rows(); }
  void Keep(StateWalker& walker) { walker(labels, flows, modularity); }
};

class ModularityAscent {
 public:
  static absl::StatusOr<ModularityAscent> Create(Engine& engine,
                                                 double resolution = 1);

  // BRIM (Barber 2007): each side in turn takes its best communities given the
  // other's, at one pass a step. Communities that empty out are dropped.
  absl::StatusOr<Communities> Brim(Side side, Labels labels, size_t k) const;

  // Merges pairs of communities, with BRIM's local moves after each round: down
  // to `most` at any cost, then down to `fewest` as long as modularity rises.
  absl::StatusOr<Communities> Merge(Communities communities, size_t fewest,
                                    size_t most) const;

  // BRIM in which each step is followed by every merge that raises the
  // modularity. Merging takes no pass, so this needs far fewer than Brim() and
  // then Merge().
  absl::StatusOr<Communities> MergeAndClimb(Side side, Labels labels,
                                            size_t k) const;

 private:
  absl::Status MergeWhileItGains(Communities& communities) const;
  ModularityAscent(Engine& engine, double resolution)
      : engine_(engine), resolution_(resolution) {}
  absl::Status Step(Side from, size_t k, Communities& communities) const;
  absl::Status DropEmpty(Communities& communities) const;

  Engine& engine_;
  double resolution_;
  PerSide<TallVector<double>> degrees_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_BRIM_ASCENT_H_
