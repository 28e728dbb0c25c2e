// How both of `auto`'s routes get clusters from an embedding.

#ifndef WEFT_ALGORITHMS_AUTO_AGREE_H_
#define WEFT_ALGORITHMS_AUTO_AGREE_H_

#include <cstddef>
#include <cstdint>

#include "algorithms/auto/candidates.h"
#include "engine/tall.h"

namespace weft {

// Finds the consensus of the candidates on a `sample` of the rows of `x`. Each
// row whose label is not kNoCluster then gets the nearest of its means.
absl::Status Agree(Engine& engine, const TallMatrix& x,
                   const TallMatrix& sample, size_t k, Nominate nominate,
                   uint64_t seed, Labels& labels);

// Beside `x`, whose rows have so many `dimensions`.
Demand AgreeDemand(uint64_t sample_rows, size_t dimensions, size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_AGREE_H_
