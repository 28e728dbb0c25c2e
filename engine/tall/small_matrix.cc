#include "engine/tall/small_matrix.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "Eigen/Cholesky"
#include "Eigen/Eigenvalues"

namespace weft {

using Eigen::Index;

Eigenpairs LeadingEigenpairs(const Matrix& symmetric, Index count,
                             double tolerance) {
  if (symmetric.size() == 0) return {};
  const Eigen::SelfAdjointEigenSolver<Matrix> solver(symmetric);
  const Vector& values = solver.eigenvalues();
  const Index kept = std::min(
      count,
      (values.array() > std::max(0.0, tolerance * values.maxCoeff())).count());
  return {values.tail(kept).reverse(),
          solver.eigenvectors().rightCols(kept).rowwise().reverse()};
}

Vector Eigenvalues(const Matrix& symmetric) {
  return Eigen::SelfAdjointEigenSolver<Matrix>(symmetric,
                                               Eigen::EigenvaluesOnly)
      .eigenvalues()
      .reverse();
}

// Shifted Cholesky QR (Fukaya et al. 2020) on columns of unit length.
Matrix OrthonormalisingFactor(const Matrix& gram) {
  const Vector scale =
      (gram.diagonal().array() > 0).select(gram.diagonal().array().rsqrt(), 0);
  const Matrix identity = Matrix::Identity(gram.rows(), gram.cols());
  const Matrix unit = scale.asDiagonal() * gram * scale.asDiagonal();
  Eigen::LLT<Matrix> cholesky;
  // The Gram matrix has float32's precision. A shift of its order always
  // succeeds.
  for (double shift = 1e-7;
       cholesky.compute(unit + shift * identity).info() != Eigen::Success &&
       shift < 1;)
    shift *= 10;
  return scale.asDiagonal() * cholesky.matrixU().solve(identity);
}

// Cholesky with pivoting, stopped at the first small pivot. Eigen's LDLT pivots
// on the diagonal as it was at the start, and so does not reveal the rank.
Matrix Whitening(const Matrix& symmetric, double tolerance) {
  const Index size = symmetric.rows();
  Vector residual = symmetric.diagonal();
  const double smallest = std::max(0.0, tolerance * residual.maxCoeff());
  Matrix factor(size, size);
  std::vector<Index> pivots;
  for (Index rank = 0, pivot = 0;
       rank < size && residual.maxCoeff(&pivot) > smallest; ++rank) {
    factor.col(rank) =
        (symmetric.col(pivot) -
         factor.leftCols(rank) * factor.row(pivot).head(rank).transpose()) /
        std::sqrt(residual[pivot]);
    residual -= factor.col(rank).cwiseAbs2();
    residual[pivot] = 0;
    pivots.push_back(pivot);
  }
  const auto rank = static_cast<Index>(pivots.size());
  const Matrix upper = factor(pivots, Eigen::seqN(0, rank)).transpose();
  Matrix whitening = Matrix::Zero(size, rank);
  whitening(pivots, Eigen::all) = Matrix(
      upper.triangularView<Eigen::Upper>().solve(Matrix::Identity(rank, rank)));
  return whitening;
}

// M (transpose(M) M)^-1/2, on the range of M.
Matrix NearestOrthogonal(const Matrix& matrix) {
  const Eigenpairs pairs =
      LeadingEigenpairs(matrix.transpose() * matrix, matrix.cols(), 1e-14);
  const Matrix scaled =
      pairs.vectors * pairs.values.cwiseSqrt().cwiseInverse().asDiagonal();
  const Matrix left = matrix * scaled;
  return left * pairs.vectors.transpose();
}

}  // namespace weft
