// The step that k-means and rounding share.

#ifndef WEFT_ENGINE_TALL_ASSIGN_H_
#define WEFT_ENGINE_TALL_ASSIGN_H_

#include <cstdint>
#include <vector>

#include "engine/tall/small_matrix.h"
#include "engine/tall/tall.h"

namespace weft {

struct Assignment {
  Matrix sums;  // Column c is the sum of cluster c's points.
  std::vector<uint64_t> sizes;
  uint64_t points = 0;
  uint64_t moved = 0;
  double score = 0;  // The sum of the winning scores.
};

// Moves each point x to the cluster c with the largest x . directions.col(c) +
// bias[c]. Points labelled kNoCluster stay so, and count for nothing.
absl::StatusOr<Assignment> AssignPoints(Engine& engine,
                                        const TallMatrix& points,
                                        const Matrix& directions,
                                        const Vector& bias, Labels& labels);

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_ASSIGN_H_
