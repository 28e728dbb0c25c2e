// Eigenvectors whose eigenvalues lie too close together for power iteration.

#ifndef WEFT_ENGINE_CHEBYSHEV_H_
#define WEFT_ENGINE_CHEBYSHEV_H_

#include <cstddef>

#include "absl/functional/function_ref.h"

#include "engine/convergence.h"
#include "engine/small_matrix.h"
#include "engine/tall.h"

namespace weft {

// B x, for a positive semidefinite B.
using SymmetricProduct =
    absl::FunctionRef<absl::StatusOr<TallMatrix>(const TallMatrix& x)>;

struct FilterOptions {
  size_t rank = 0;               // The vectors to return.
  size_t leading = 0;            // The vectors that must converge.
  size_t iterations_so_far = 0;  // They count towards kMostIterations.
};

// There are fewer than the rank asked for if B has no more.
struct TallEigenpairs {
  Vector values;  // Falling.
  TallMatrix vectors;
  Convergence convergence;
};

// An eigenvalue under this share of the largest is only float32's rounding
// error.
inline constexpr double kNegligibleEigenvalue = 1e-6;

// Chebyshev-filtered subspace iteration (Zhou et al. 2006) from the orthonormal
// block `x`, which should be wider than the rank. It holds three such blocks.
absl::StatusOr<TallEigenpairs> FilteredEigenpairs(Engine& engine,
                                                  SymmetricProduct product,
                                                  TallMatrix x,
                                                  const FilterOptions& options);

// Convergence::residual of the `leading` vectors of a block, given the block's
// falling eigenvalues and the square of each vector's residual.
double RelativeResidual(const Vector& values, const Vector& squared_residuals,
                        size_t leading);

}  // namespace weft

#endif  // WEFT_ENGINE_CHEBYSHEV_H_
