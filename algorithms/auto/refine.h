// Moves each vertex to the cluster whose neighbours it shares most, by the
// score of algorithms/likelihood.h.

#ifndef WEFT_ALGORITHMS_AUTO_REFINE_H_
#define WEFT_ALGORITHMS_AUTO_REFINE_H_

#include <cstddef>

#include "algorithms/model.h"
#include "engine/tall.h"

namespace weft {

inline constexpr size_t kMostRefinements = 8;

// Each round takes two passes. It stops once at most the share `tolerance` of
// the vertices move. No cluster is left empty. Members that have no label yet
// get one. Returns the scores of the last round.
absl::StatusOr<Model> Refine(Engine& engine, Side side, size_t k,
                             const Labels& members, double tolerance,
                             Labels& labels);

// The scores for `labels` as they are. One pass.
absl::StatusOr<Model> ModelOfLikelihood(Engine& engine, Side side, size_t k,
                                        const Labels& labels);

Demand RefinementDemand(const Store& store, size_t k, size_t rounds);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_REFINE_H_
