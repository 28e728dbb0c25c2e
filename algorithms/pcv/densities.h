// The two chances of an edge in the model of Neumann (2018).

#ifndef WEFT_ALGORITHMS_PCV_DENSITIES_H_
#define WEFT_ALGORITHMS_PCV_DENSITIES_H_

#include <cstdint>
#include <vector>

#include "engine/tall/tall.h"

namespace weft {

struct Densities {
  // Equation 3: the share of a cluster at which p and q are equally likely.
  double Theta() const;

  double p;  // Inside a co-cluster.
  double q;  // Outside.
};

// `counts` has each vertex's neighbours in each cluster. Fits a mixture of two
// binomial distributions to them, by expectation-maximisation. Always 0 < q < p
// < 1.
absl::StatusOr<Densities> EstimateDensities(Engine& engine,
                                            const TallMatrix& counts,
                                            const std::vector<uint64_t>& sizes);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_PCV_DENSITIES_H_
