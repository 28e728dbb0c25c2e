// Goes on from earlier labels of points that have changed little.

#ifndef WEFT_ALGORITHMS_POINTS_ADJUST_H_
#define WEFT_ALGORITHMS_POINTS_ADJUST_H_

#include <functional>

#include "algorithms/points/alternate.h"
#include "algorithms/run/method.h"

namespace weft {

// One step of Alternate() from `start`, in which a point leaves its cluster
// only for a clearly better one. A final start is returned as it is.
absl::StatusOr<Labels> AdjustClusters(
    Engine& engine, const TallMatrix& points, const Labels& members,
    const Start& start, const std::function<Scoring(const Assignment&)>& refit);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_POINTS_ADJUST_H_
