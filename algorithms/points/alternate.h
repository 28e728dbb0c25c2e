// The loop that k-means and rounding share: assign the points, refit the
// clusters.

#ifndef WEFT_ALGORITHMS_POINTS_ALTERNATE_H_
#define WEFT_ALGORITHMS_POINTS_ALTERNATE_H_

#include <cstddef>
#include <functional>

#include "engine/tall/assign.h"

namespace weft {

// A point x goes to the cluster c with the largest x . directions.col(c) +
// bias[c].
struct Scoring {
  Matrix directions;
  Vector bias;
};

// Stops when at most one point in 5,000 moves, or after `iterations`. No
// cluster is left empty: it takes the point that lies farthest from its own
// cluster's mean. At least as many points as clusters must have a label other
// than kNoCluster.
absl::StatusOr<Assignment> Alternate(
    Engine& engine, const TallMatrix& points, Scoring first,
    const std::function<Scoring(const Assignment&)>& refit, size_t iterations,
    Labels& labels);

// The sums and sizes of `k` clusters as they stand.
absl::StatusOr<Assignment> Tally(Engine& engine, const TallMatrix& points,
                                 const Labels& labels, size_t k);

// Column c of `centres` is cluster c's.
Scoring NearestOf(Matrix centres);
Scoring NearestMean(const Assignment& assignment);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_POINTS_ALTERNATE_H_
