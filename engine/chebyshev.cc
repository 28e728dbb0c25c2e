#include "engine/chebyshev.h"

#include <algorithm>
#include <cmath>

#include "engine/checkpoints.h"
#include "engine/dense.h"
#include "engine/rows.h"

namespace weft {
namespace {

// A filter may amplify the top of the spectrum so much more than the block's
// last vector. Beyond that, float32 would lose the last in the first.
constexpr double kMostGrowth = 1e4;
// Convergence is tested at least this often.
constexpr size_t kHighestDegree = 12;

// The best approximations to eigenpairs that a block spans.
struct RitzPairs {
  Vector values;
  Matrix rotation;  // Takes the block to the vectors.
  Vector squared_residuals;
};

// `shifted` is (B - shift I) x. With a shift near the eigenvalues, the
// residuals do not cancel in float32.
absl::StatusOr<RitzPairs> RayleighRitz(Engine& engine, const TallMatrix& x,
                                       const TallMatrix& shifted,
                                       double shift) {
  WEFT_ASSIGN_OR_RETURN(const Matrix xx, Gram(engine, x));
  WEFT_ASSIGN_OR_RETURN(const Matrix xz, Gram(engine, x, shifted));
  WEFT_ASSIGN_OR_RETURN(const Matrix zz, Gram(engine, shifted));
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

// The degree of the next filter, which damps the eigenvalues up to the block's
// last.
size_t FilterDegree(const Vector& values) {
  const double growth =
      std::acosh(2 * values.maxCoeff() / values.minCoeff() - 1);
  return static_cast<size_t>(std::clamp<double>(
      std::log(2 * kMostGrowth) / growth, 1, kHighestDegree));
}

// T_degree(2 B / cut - I) x, by the recurrence T_j+1(t) = 2 t T_j(t) -
// T_j-1(t). `first` is the product for degree 1.
absl::StatusOr<TallMatrix> Filter(Engine& engine, SymmetricProduct product,
                                  double cut, size_t degree, TallMatrix x,
                                  TallMatrix first) {
  TallMatrix earlier = std::move(x);
  TallMatrix latest = std::move(first);
  while (--degree > 0) {
    WEFT_ASSIGN_OR_RETURN(TallMatrix next, product(latest));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [scale = static_cast<float>(4 / cut)](size_t, std::span<float> to,
                                              std::span<const float> last,
                                              std::span<const float> before) {
          for (size_t i = 0; i < to.size(); ++i)
            to[i] = scale * to[i] - 2 * last[i] - before[i];
        },
        next, std::as_const(latest), std::as_const(earlier)));
    earlier = std::exchange(latest, std::move(next));
  }
  return latest;
}

}  // namespace

double RelativeResidual(const Vector& values, const Vector& squared_residuals,
                        size_t leading) {
  if (values.size() == 0) return 0;
  // Eigenvalues that are closer than this count as equal.
  const double resolution = 1e-3 * values[0];
  const double spread = values[0] - values.minCoeff();
  double worst = 0;
  for (Eigen::Index i = 0; i < std::min(Eigen::Index(leading), values.size());
       ++i) {
    if (squared_residuals[i] <= 0) continue;
    worst =
        std::max(worst, std::sqrt(squared_residuals[i]) /
                            std::max(resolution, std::min(values[i], spread)));
  }
  return worst;
}

absl::StatusOr<TallEigenpairs> FilteredEigenpairs(
    Engine& engine, SymmetricProduct product, TallMatrix x,
    const FilterOptions& options) {
  TallEigenpairs result = {.convergence = {options.iterations_so_far}};
  uint64_t& iterations = result.convergence.iterations;
  double cut = 0;
  const auto round = [&](size_t) -> absl::StatusOr<bool> {
    WEFT_ASSIGN_OR_RETURN(TallMatrix shifted, product(x));
    WEFT_RETURN_IF_ERROR(AddMultiple(engine, shifted, -cut, x));
    WEFT_ASSIGN_OR_RETURN(const RitzPairs ritz,
                          RayleighRitz(engine, x, shifted, cut));
    result.convergence.residual =
        RelativeResidual(ritz.values, ritz.squared_residuals, options.leading);
    if (result.convergence.reached() || iterations >= kMostIterations) {
      const Eigen::Index rank =
          std::min(Eigen::Index(options.rank), ritz.values.size());
      result.values = ritz.values.head(rank);
      shifted = {};
      WEFT_ASSIGN_OR_RETURN(
          result.vectors,
          Times(engine, std::exchange(x, {}), ritz.rotation.leftCols(rank)));
      return false;
    }

    const double shift = std::exchange(cut, ritz.values.minCoeff());
    const size_t degree = std::min<size_t>(FilterDegree(ritz.values),
                                           kMostIterations - iterations);
    iterations += degree;
    WEFT_RETURN_IF_ERROR(AddMultiple(engine, shifted, shift - cut / 2, x));
    WEFT_ASSIGN_OR_RETURN(shifted,
                          Times(engine, shifted, 2 / cut * ritz.rotation));
    WEFT_ASSIGN_OR_RETURN(x, Times(engine, x, ritz.rotation));
    WEFT_ASSIGN_OR_RETURN(x, Filter(engine, product, cut, degree, std::move(x),
                                    std::move(shifted)));
    WEFT_RETURN_IF_ERROR(Orthonormalise(engine, x).status());
    return true;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, round, x, cut, result.values,
                                 result.vectors, result.convergence));
  return result;
}

}  // namespace weft
