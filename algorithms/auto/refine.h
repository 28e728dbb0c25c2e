// Moves each vertex to the cluster whose neighbours it shares most.
//
// A vertex's score for cluster c is the sum over its edges of w log(0.7 theta +
// 0.3 background). Here w is the damped weight, theta the neighbour's share of
// c's weight, and background its share of all weight. For the vertex's own
// cluster, theta leaves out the vertex's edge; or a rare neighbour would hold
// every vertex where it is.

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

// From 0 to 1, how clearly each vertex's scores favour the cluster that it is
// in. It ranks vertices, and is not a calibrated probability. Two passes.
absl::StatusOr<TallVector<float>> Confidence(Engine& engine, Side side,
                                             size_t k, const Labels& labels);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_REFINE_H_
