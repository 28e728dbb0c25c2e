// Moves each vertex to the cluster whose neighbours it shares most, by the
// score of algorithms/labels/likelihood.h.

#ifndef WEFT_ALGORITHMS_AUTO_REFINE_H_
#define WEFT_ALGORITHMS_AUTO_REFINE_H_

#include <cstddef>

#include "algorithms/labels/model.h"
#include "engine/tall/tall.h"

namespace weft {

struct Refinement {
  // It stops after so many rounds, or once at most the share `tolerance` of the
  // vertices move. A round takes two passes.
  size_t rounds = 8;
  double tolerance = 0.005;
  // In so many of the first rounds, vertices that have one edge neither move
  // nor count. They only echo their neighbour, and would hold it where it
  // started.
  size_t rounds_without_leaves = 0;
  // A vertex moves only if that raises its score by over this share.
  float inertia = 0;
  // A cluster keeps at least this share of the size that it starts with.
  double least_size = 0.25;
};

// Relabels the vertices that have the label 0 in `members`, even those that
// have no label yet, if one is near. No cluster becomes empty. Returns the
// scores of the last round, or with no rounds those of `labels`.
absl::StatusOr<Model> Refine(Engine& engine, Side side, size_t k,
                             const Labels& members, Refinement refinement,
                             Labels& labels);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_REFINE_H_
