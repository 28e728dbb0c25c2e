#ifndef WEFT_ALGORITHMS_POINTS_SAMPLE_H_
#define WEFT_ALGORITHMS_POINTS_SAMPLE_H_

#include <cstddef>

#include "engine/random.h"
#include "engine/tall/tall.h"

namespace weft {

// How many points are enough to find `k` clusters in.
size_t SampleSize(size_t k);

// Up to `size` of the rows whose label in `members` is not kNoCluster, in their
// order. Each is equally likely.
absl::StatusOr<TallMatrix> SampleRows(Engine& engine, const TallMatrix& points,
                                      const Labels& members, size_t size,
                                      Random random);

// Exactly `size` rows, in their order. A row is repeated in proportion to its
// weight, so what is unweighted on the sample is weighted on the points.
absl::StatusOr<TallMatrix> SampleRowsByWeight(Engine& engine,
                                              const TallMatrix& points,
                                              const TallVector<double>& weights,
                                              size_t size);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_POINTS_SAMPLE_H_
