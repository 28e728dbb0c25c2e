// How clearly each vertex belongs to its cluster: its lead over the next best,
// in about standard deviations. algorithms/check/calibration.h makes a
// confidence of that.

#ifndef WEFT_ALGORITHMS_DESCRIBE_CONFIDENCE_H_
#define WEFT_ALGORITHMS_DESCRIBE_CONFIDENCE_H_

#include <cstddef>

#include "engine/tall/tall.h"

namespace weft {

struct ConfidenceMeasure {
  // For the vertices of `side`. `labels` are under `k`.
  absl::StatusOr<TallVector<float>> (*leads)(Engine& engine, Side side,
                                             const PerSide<Labels>& labels,
                                             size_t k);
  Demand (*demand)(const Store& store, Side side, size_t k);
};

// By the scores of algorithms/labels/likelihood.h. It takes two passes, and a
// third for over 32 clusters.
extern const ConfidenceMeasure kLikelihoodConfidence;

// By the labels of a vertex's neighbours. Both sides have labels. One pass, for
// any number of clusters.
extern const ConfidenceMeasure kNeighbourConfidence;

// The same for new vertices, which had no say in their neighbours' labels.
absl::StatusOr<TallVector<float>> LeadsOfNewVertices(
    Engine& engine, Side side, const PerSide<Labels>& labels, size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_DESCRIBE_CONFIDENCE_H_
