#include "engine/spectral/chebyshev.h"

#include <algorithm>
#include <cmath>

#include "engine/checkpoints/checkpoints.h"
#include "engine/spectral/ritz.h"

namespace weft {
namespace {

// A filter may amplify the top of the spectrum so much more than the block's
// last vector. Beyond that, float32 would lose the last in the first.
constexpr double kMostGrowth = 1e4;
// Convergence is tested at least this often.
constexpr size_t kHighestDegree = 12;

// `shifted` is (B - shift I) x.
absl::StatusOr<std::vector<RitzPairs>> RayleighRitz(
    const RowParts& parts, const TallMatrix& x, const TallMatrix& shifted,
    const std::vector<double>& shifts) {
  WEFT_ASSIGN_OR_RETURN(const auto xx, parts.Gram(x, x));
  WEFT_ASSIGN_OR_RETURN(const auto xz, parts.Gram(x, shifted));
  WEFT_ASSIGN_OR_RETURN(const auto zz, parts.Gram(shifted, shifted));
  std::vector<RitzPairs> all(parts.count());
  for (size_t p = 0; p < all.size(); ++p) {
    if (xx[p].trace() != 0)
      all[p] = RitzPairsOf(xx[p], xz[p], zz[p], shifts[p]);
  }
  return all;
}

// Multiplies each part of `a` by the first `count` columns of its rotation.
absl::Status Rotate(const RowParts& parts, const std::vector<RitzPairs>& all,
                    size_t count, TallMatrix& a) {
  std::vector<Matrix> rotations;
  rotations.reserve(all.size());
  for (const RitzPairs& ritz : all)
    rotations.emplace_back(ritz.rotation.leftCols(
        std::min(Eigen::Index(count), ritz.rotation.cols())));
  WEFT_ASSIGN_OR_RETURN(a, parts.Times(a, rotations));
  return absl::OkStatus();
}

// The degree of a filter that damps the eigenvalues up to `cut`.
size_t FilterDegree(double largest, double cut) {
  const double growth = std::acosh(2 * largest / cut - 1);
  return static_cast<size_t>(std::clamp<double>(
      std::log(2 * kMostGrowth) / growth, 1, kHighestDegree));
}

// T_degree(2 B / cut - I) x, by the recurrence T_j+1(t) = 2 t T_j(t) -
// T_j-1(t). `shifted` is (B - shift I) x.
absl::StatusOr<TallMatrix> Filter(const RowParts& parts,
                                  SymmetricProduct product,
                                  const std::vector<double>& cuts,
                                  const std::vector<double>& shifts,
                                  size_t degree, TallMatrix x,
                                  TallMatrix shifted) {
  WEFT_RETURN_IF_ERROR(parts.Map(
      [&](int32_t p, std::span<float> to, std::span<const float> from) {
        const auto scale = static_cast<float>(2 / cuts[p]);
        const auto rest = static_cast<float>(shifts[p] - cuts[p] / 2);
        for (size_t i = 0; i < to.size(); ++i)
          to[i] = scale * (to[i] + rest * from[i]);
      },
      shifted, std::as_const(x)));
  TallMatrix earlier = std::move(x);
  TallMatrix latest = std::move(shifted);
  while (--degree > 0) {
    WEFT_ASSIGN_OR_RETURN(TallMatrix next, product(latest));
    WEFT_RETURN_IF_ERROR(parts.Map(
        [&](int32_t p, std::span<float> to, std::span<const float> last,
            std::span<const float> before) {
          const auto scale = static_cast<float>(4 / cuts[p]);
          for (size_t i = 0; i < to.size(); ++i)
            to[i] = scale * to[i] - 2 * last[i] - before[i];
        },
        next, std::as_const(latest), std::as_const(earlier)));
    earlier = std::exchange(latest, std::move(next));
  }
  return latest;
}

}  // namespace

absl::StatusOr<TallEigenpairs> FilteredEigenpairs(
    Engine& engine, SymmetricProduct product, TallMatrix x,
    const FilterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(
      PartEigenpairs pairs,
      FilteredEigenpairs(RowParts(engine), product, std::move(x), options));
  return TallEigenpairs{pairs.values.front(), std::move(pairs.vectors),
                        pairs.convergence};
}

absl::StatusOr<PartEigenpairs> FilteredEigenpairs(
    const RowParts& parts, SymmetricProduct product, TallMatrix x,
    const FilterOptions& options) {
  PartEigenpairs result = {
      .convergence = {.iterations = options.iterations_so_far}};
  Convergence& convergence = result.convergence;
  const size_t most = options.iterations.value_or(kMostIterations);
  // Each part's filter damps the eigenvalues up to its block's last.
  std::vector<double> cuts(parts.count());
  const auto round = [&](size_t) -> absl::StatusOr<bool> {
    const std::vector<double> shifts = cuts;
    WEFT_ASSIGN_OR_RETURN(TallMatrix shifted, product(x));
    WEFT_RETURN_IF_ERROR(parts.Map(
        [&](int32_t p, std::span<float> to, std::span<const float> from) {
          for (size_t i = 0; i < to.size(); ++i)
            to[i] -= static_cast<float>(shifts[p]) * from[i];
        },
        shifted, std::as_const(x)));
    WEFT_ASSIGN_OR_RETURN(const std::vector<RitzPairs> all,
                          RayleighRitz(parts, x, shifted, shifts));
    convergence.residual = 0;
    result.values.clear();
    size_t degree = options.iterations ? 1 : most - convergence.iterations;
    for (size_t p = 0; p < all.size(); ++p) {
      const Vector& values = all[p].values;
      result.values.emplace_back(
          values.head(std::min(Eigen::Index(options.rank), values.size())));
      cuts[p] = values.size() == 0 ? 1 : values.minCoeff();
      if (values.size() == 0) continue;
      convergence.residual =
          std::max(convergence.residual,
                   RelativeResidual(values, all[p].squared_residuals,
                                    options.leading, options.slack));
      degree = std::min(
          degree, FilterDegree(std::max(options.largest, values[0]), cuts[p]));
    }
    if (convergence.iterations >= most ||
        (convergence.reached() && !options.iterations)) {
      shifted = {};
      result.vectors = std::exchange(x, {});
      WEFT_RETURN_IF_ERROR(Rotate(parts, all, options.rank, result.vectors));
      return false;
    }

    convergence.iterations += degree;
    for (TallMatrix* block : {&x, &shifted})
      WEFT_RETURN_IF_ERROR(Rotate(parts, all, block->columns(), *block));
    WEFT_ASSIGN_OR_RETURN(x, Filter(parts, product, cuts, shifts, degree,
                                    std::move(x), std::move(shifted)));
    WEFT_RETURN_IF_ERROR(parts.Orthonormalise(x));
    return true;
  };
  WEFT_RETURN_IF_ERROR(Resumable(parts.engine(), round, x, cuts, result.values,
                                 result.vectors, convergence));
  return result;
}

}  // namespace weft
