// Rounds orthonormal vectors to a partition (Yang and Shi 2024, Algorithm 3).

#ifndef WEFT_ALGORITHMS_POINTS_ROUNDING_H_
#define WEFT_ALGORITHMS_POINTS_ROUNDING_H_

#include <cstddef>
#include <cstdint>

#include "algorithms/points/alternate.h"
#include "engine/random.h"
#include "engine/tall/tall.h"

namespace weft {

// Which norm of L T - C is made small: Frobenius or spectral.
enum class Rounding : uint8_t { kFnem, kSnem };

// Clusters the rows of `l` whose label in `members` is not kNoCluster. It
// starts as the paper does, or else `from` earlier clusters.
absl::StatusOr<Labels> Round(Engine& engine, const TallMatrix& l,
                             const Labels& members, size_t k, Rounding rounding,
                             const Labels* from = nullptr);

// The T that fits the clusters best.
Scoring Rotation(const Assignment& clusters, Rounding rounding);

// SNEM rounding of all the rows, from k of them drawn at random.
absl::StatusOr<Labels> RoundFromRandomRows(Engine& engine, const TallMatrix& l,
                                           size_t k, Random random);

// SNEM from the rows that a QR decomposition would pivot on: each is the
// farthest from the span of those before it (Damle, Minden and Ying 2019). They
// come from different clusters, however unequal, if those are clear.
absl::StatusOr<Labels> RoundFromPivots(Engine& engine, const TallMatrix& l,
                                       size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_POINTS_ROUNDING_H_
