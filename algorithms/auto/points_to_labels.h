// Turns the points of `auto`'s starts into one labelling.

#ifndef WEFT_ALGORITHMS_AUTO_POINTS_TO_LABELS_H_
#define WEFT_ALGORITHMS_AUTO_POINTS_TO_LABELS_H_

#include <vector>

#include "algorithms/auto/starts.h"

namespace weft {

// Replaces the drafts that have points by one, with the labels that they agree
// on. A spectral draft comes last, and has points if any has.
absl::Status PointsToLabels(Engine& engine, const ClusterOptions& options,
                            const Labels& members, bool is_sample,
                            std::vector<Draft>& drafts);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_POINTS_TO_LABELS_H_
