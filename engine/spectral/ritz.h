// Eigenpairs of a positive semidefinite B, from the Gram matrices of a block x
// and its image y = B x.

#ifndef WEFT_ENGINE_SPECTRAL_RITZ_H_
#define WEFT_ENGINE_SPECTRAL_RITZ_H_

#include <cstddef>

#include "engine/tall/small_matrix.h"

namespace weft {

// An eigenvalue under this share of the largest is only float32's rounding
// error.
inline constexpr double kNegligibleEigenvalue = 1e-6;

// The best approximations to eigenpairs that x spans.
struct RitzPairs {
  Vector values;    // Falling.
  Matrix rotation;  // Takes x to the vectors.
  Vector squared_residuals;
};

// z is y - shift x. With a shift near the eigenvalues, the residuals do not
// cancel in float32.
RitzPairs RitzPairsOf(const Matrix& xx, const Matrix& xz, const Matrix& zz,
                      double shift = 0);

// The leading eigenvalues of the Nystrom approximation y (transpose(x) y)^+
// transpose(y), and the matrix that takes y to their vectors. They are those
// that Halko, Martinsson and Tropp (2011) get from a basis of M x, if B =
// transpose(M) M, without that taller matrix.
Eigenpairs NystromPairs(const Matrix& xy, const Matrix& yy, size_t rank);

// Convergence::residual of the `leading` vectors of a block, given the block's
// falling eigenvalues and the square of each vector's residual. A residual is
// relative to `slack` times its eigenvalue, or to the spread of the eigenvalues
// if that is less.
double RelativeResidual(const Vector& values, const Vector& squared_residuals,
                        size_t leading, double slack = 1);

}  // namespace weft

#endif  // WEFT_ENGINE_SPECTRAL_RITZ_H_
