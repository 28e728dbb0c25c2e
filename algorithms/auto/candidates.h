// Different labellings of the same points, for a consensus.

#ifndef WEFT_ALGORITHMS_AUTO_CANDIDATES_H_
#define WEFT_ALGORITHMS_AUTO_CANDIDATES_H_

#include <cstdint>
#include <vector>

#include "algorithms/points/kmeans.h"

namespace weft {

// A label for each point of a sample.
using Labelling = std::vector<int32_t>;

inline constexpr size_t kCandidates = 13;

// HOPE+'s own rounding of the points `x`, rounding from pivots, and k-means and
// rounding from random starts in several numbers of dimensions.
// `options.starts` is for each k-means. It reads no edges.
absl::StatusOr<std::vector<Labelling>> Candidates(Engine& engine,
                                                  const TallMatrix& x,
                                                  const KMeansOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_CANDIDATES_H_
