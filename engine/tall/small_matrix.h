// Matrices whose size depends on k and not on the graph. Eigen's decompositions
// are slow to compile, so they are all behind this header.

#ifndef WEFT_ENGINE_TALL_SMALL_MATRIX_H_
#define WEFT_ENGINE_TALL_SMALL_MATRIX_H_

#include "Eigen/Core"

namespace weft {

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

struct Eigenpairs {
  Vector values;  // Largest first.
  Matrix vectors;
};

// At most `count` pairs of a positive semidefinite matrix, without those whose
// value is under `tolerance` times the largest.
Eigenpairs LeadingEigenpairs(const Matrix& symmetric, Eigen::Index count,
                             double tolerance);

// Largest first.
Vector Eigenvalues(const Matrix& symmetric);

// Given the Gram matrix of Y, the upper triangular W that makes Y W
// orthonormal. Directions that are lost in rounding come out short, not
// infinite.
Matrix OrthonormalisingFactor(const Matrix& gram);

// W such that transpose(W) S W = I, with a column for each direction in which
// the positive semidefinite S exceeds `tolerance` times its largest.
Matrix Whitening(const Matrix& symmetric, double tolerance);

// U transpose(V), from the thin SVD of `matrix`.
Matrix NearestOrthogonal(const Matrix& matrix);

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_SMALL_MATRIX_H_
