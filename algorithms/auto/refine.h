// Moves each vertex to the cluster whose neighbours it shares most, by the
// score of algorithms/likelihood.h.

#ifndef WEFT_ALGORITHMS_AUTO_REFINE_H_
#define WEFT_ALGORITHMS_AUTO_REFINE_H_

#include <cstddef>

#include "algorithms/method.h"
#include "engine/tall.h"

namespace weft {

inline constexpr size_t kMostRefinements = 8;

struct Refinement {
  // It stops once at most this share of the vertices move.
  double tolerance = 0.005;
  // A vertex moves only if that raises its score by over this share.
  float inertia = 0;
  // On the multilevel route, a cluster keeps at least this share of its weight.
  double least_weight = 0.25;
};

// Some vertices lie between clusters, and would otherwise move in every round
// of every night. `inertia` applies after a small drift.
inline Refinement RefinementAfter(Drift drift, float inertia) {
  return drift == Drift::kLarge
             ? Refinement{.tolerance = 0.02, .least_weight = 0.9}
             : Refinement{
                   .tolerance = 0.02, .inertia = inertia, .least_weight = 0.99};
}

// Of one round.
size_t RefinementPasses(size_t k);

// Relabels the vertices that have the label 0 in `members`, even those that
// have no label yet. No cluster is left empty. Returns the scores of the last
// round.
absl::StatusOr<Model> Refine(Engine& engine, Side side, size_t k,
                             const Labels& members, Refinement refinement,
                             Labels& labels);

// The scores for `labels` as they are. One pass.
absl::StatusOr<Model> ModelOfLikelihood(Engine& engine, Side side, size_t k,
                                        const Labels& labels);

Demand RefinementDemand(const Store& store, size_t k, size_t rounds);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_REFINE_H_
