#include "engine/spectral/ritz.h"

#include <algorithm>
#include <cmath>

namespace weft {

RitzPairs RitzPairsOf(const Matrix& xx, const Matrix& xz, const Matrix& zz,
                      double shift) {
  const Matrix basis = Whitening(xx, kNegligibleEigenvalue);
  const Eigenpairs pairs =
      LeadingEigenpairs(basis.transpose() * (xz + shift * xx) * basis,
                        basis.cols(), kNegligibleEigenvalue);
  RitzPairs ritz = {pairs.values, basis * pairs.vectors};
  ritz.squared_residuals =
      (ritz.rotation.transpose() * zz * ritz.rotation).diagonal().array() -
      (ritz.values.array() - shift).square();
  return ritz;
}

Eigenpairs NystromPairs(const Matrix& xy, const Matrix& yy, size_t rank) {
  const Matrix whitening = Whitening(xy, kNegligibleEigenvalue);
  const Eigenpairs pairs =
      LeadingEigenpairs(whitening.transpose() * yy * whitening,
                        Eigen::Index(rank), kNegligibleEigenvalue);
  return {pairs.values,
          whitening * pairs.vectors *
              pairs.values.cwiseSqrt().cwiseInverse().asDiagonal()};
}

double RelativeResidual(const Vector& values, const Vector& squared_residuals,
                        size_t leading, double slack) {
  if (values.size() == 0) return 0;
  // Eigenvalues that are closer than this count as equal.
  const double resolution = 1e-3 * values[0];
  const double spread = values[0] - values.minCoeff();
  double worst = 0;
  for (Eigen::Index i = 0; i < std::min(Eigen::Index(leading), values.size());
       ++i) {
    if (squared_residuals[i] <= 0) continue;
    worst = std::max(
        worst, std::sqrt(squared_residuals[i]) /
                   std::max(resolution, std::min(slack * values[i], spread)));
  }
  return worst;
}

}  // namespace weft
