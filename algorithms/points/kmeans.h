// Lloyd's k-means on the rows of a tall matrix.

#ifndef WEFT_ALGORITHMS_POINTS_KMEANS_H_
#define WEFT_ALGORITHMS_POINTS_KMEANS_H_

#include <cstddef>
#include <cstdint>

#include "engine/tall/tall.h"

namespace weft {

struct KMeansOptions {
  size_t k = 0;
  uint64_t seed = 0;
  size_t starts = 10;
  // If given, the means of these clusters are the one start.
  const Labels* from = nullptr;
};

// Clusters the points whose label in `members` is not kNoCluster. The starts
// are seeded by greedy k-means++ and run on a sample; the best goes on with all
// points.
absl::StatusOr<Labels> KMeans(Engine& engine, const TallMatrix& points,
                              const Labels& members,
                              const KMeansOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_POINTS_KMEANS_H_
