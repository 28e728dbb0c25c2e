// For each vertex, from 0 to 1, how well it fits its cluster. It ranks
// vertices, and is not a calibrated probability.

#ifndef WEFT_ALGORITHMS_DESCRIBE_CONFIDENCE_H_
#define WEFT_ALGORITHMS_DESCRIBE_CONFIDENCE_H_

#include <cstddef>

#include "algorithms/run/numbering.h"
#include "engine/tall/tall.h"

namespace weft {

struct ConfidenceMeasure {
  // For the vertices of `side`. `labels` have their final numbers.
  absl::StatusOr<TallVector<float>> (*measure)(Engine& engine, Side side,
                                               const PerSide<Labels>& labels,
                                               const Numbering& numbering);
  // For one side, with final numbers under `k`.
  Demand (*demand)(const Store& store, Side side, size_t k);
};

// How clearly the scores of algorithms/labels/likelihood.h favour a vertex's
// cluster. It takes two passes, and a third for over 32 clusters.
extern const ConfidenceMeasure kLikelihoodConfidence;

// The share of a vertex's weight that stays in its cluster. Both sides have
// labels. One pass, for any number of clusters.
extern const ConfidenceMeasure kShareConfidence;

}  // namespace weft

#endif  // WEFT_ALGORITHMS_DESCRIBE_CONFIDENCE_H_
