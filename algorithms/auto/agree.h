// How `auto` gets clusters from one embedding, or from several of the same
// vertices.

#ifndef WEFT_ALGORITHMS_AUTO_AGREE_H_
#define WEFT_ALGORITHMS_AUTO_AGREE_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "algorithms/points/kmeans.h"

namespace weft {

// With more clusters, the candidates would take too long.
inline constexpr size_t kMostAgreedClusters = 64;

// How many rows are enough to find the consensus on.
size_t AgreeSampleSize(size_t k);

// Each of `samples` has the same rows of one embedding. `x` has all the rows,
// with the embeddings side by side. It finds the consensus of the samples'
// candidates, and each row of `x` whose label is not kNoCluster then gets the
// nearest of its means.
absl::Status Agree(Engine& engine, const TallMatrix& x,
                   std::span<const TallMatrix> samples,
                   const KMeansOptions& options, Labels& labels);

// The demand of Agree(), without `x`. Each of the `embeddings` has up to
// `dimensions`.
Demand AgreeDemand(size_t embeddings, size_t dimensions, size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_AGREE_H_
