#include "engine/spectral/chebyshev.h"

#include <algorithm>
#include <cmath>

#include "engine/checkpoints/checkpoints.h"
#include "engine/kernels/sparse.h"
#include "engine/spectral/ritz.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

// A filter may amplify the top of the spectrum so much more than the block's
// last vector. Beyond that, float32 would lose the last in the first.
constexpr double kMostGrowth = 1e4;
// Convergence is tested at least this often.
constexpr size_t kHighestDegree = 12;

// `y` is B x.
absl::StatusOr<std::vector<RitzPairs>> RayleighRitz(
    const RowParts& parts, const TallMatrix& x, const TallMatrix& y,
    const std::vector<double>& shifts) {
  WEFT_ASSIGN_OR_RETURN(const auto grams, parts.Grams(x, y, shifts));
  std::vector<RitzPairs> all(parts.count());
  for (size_t p = 0; p < all.size(); ++p) {
    if (grams[p][0].trace() != 0)
      all[p] = RitzPairsOf(grams[p][0], grams[p][1], grams[p][2], shifts[p]);
  }
  return all;
}

// The first `count` columns of each part's rotation.
std::vector<Matrix> Rotations(const std::vector<RitzPairs>& all, size_t count) {
  std::vector<Matrix> rotations;
  rotations.reserve(all.size());
  for (const RitzPairs& ritz : all)
    rotations.emplace_back(ritz.rotation.leftCols(
        std::min(Eigen::Index(count), ritz.rotation.cols())));
  return rotations;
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

// A filter treats each column on its own. So if three blocks do not fit in
// memory, it takes a slice of columns through all its steps, and then the next.
// Returns the widest slice of which three fit, or else the whole width.
absl::StatusOr<size_t> MakeRoomForSlices(Engine& engine, const TallMatrix& x,
                                         const TallMatrix& shifted) {
  const uint64_t block = TallMatrix::BytesFor(x.rows(), x.columns());
  const uint64_t held =
      (x.spilled() ? 0 : block) + (shifted.spilled() ? 0 : block);
  if (engine.HasRoomFor(3 * block - held) && held == 2 * block)
    return x.columns();
  for (size_t width = std::min(engine.plan().panel_width,
                               (x.columns() - 1) / kLanes * kLanes);
       width >= kLanes; width -= kLanes) {
    const uint64_t bytes = 3 * TallMatrix::BytesFor(x.rows() + 1, width);
    if (!engine.HasRoomFor(bytes - std::min(bytes, held))) continue;
    WEFT_RETURN_IF_ERROR(MakeRoom(engine, bytes));
    return width;
  }
  return x.columns();
}

// x = filter(x, shifted).
absl::Status FilterBySlices(
    Engine& engine, TallMatrix& x, TallMatrix shifted,
    absl::FunctionRef<absl::StatusOr<TallMatrix>(TallMatrix, TallMatrix)>
        filter) {
  WEFT_ASSIGN_OR_RETURN(const size_t width,
                        MakeRoomForSlices(engine, x, shifted));
  if (width == x.columns()) {
    WEFT_ASSIGN_OR_RETURN(x, filter(std::move(x), std::move(shifted)));
    return absl::OkStatus();
  }
  const Effort before = engine.effort();
  for (size_t first = 0; first < x.columns(); first += width) {
    engine.SkipTo(before);  // All slices together make one product a step.
    const Range columns = Slice(first, width, x.columns());
    TallMatrix slices[2];
    for (TallMatrix* slice = slices; const TallMatrix* block : {&x, &shifted}) {
      WEFT_ASSIGN_OR_RETURN(
          *slice, TallMatrix::Create(engine, x.rows(), columns.size()));
      WEFT_RETURN_IF_ERROR(CopyPanels(engine, *block, columns, *slice++, 0));
    }
    WEFT_ASSIGN_OR_RETURN(const TallMatrix done,
                          filter(std::move(slices[0]), std::move(slices[1])));
    WEFT_RETURN_IF_ERROR(
        CopyPanels(engine, done, {0, columns.size()}, x, first));
  }
  return absl::OkStatus();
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
    WEFT_ASSIGN_OR_RETURN(TallMatrix y, product(x));
    WEFT_ASSIGN_OR_RETURN(const std::vector<RitzPairs> all,
                          RayleighRitz(parts, x, y, shifts));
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
      y = {};
      result.vectors = std::exchange(x, {});
      WEFT_RETURN_IF_ERROR(
          parts.Times(result.vectors, Rotations(all, options.rank)));
      return false;
    }

    convergence.iterations += degree;
    const std::vector<Matrix> rotations = Rotations(all, x.columns());
    WEFT_RETURN_IF_ERROR(parts.Times(x, y, shifts, rotations));
    WEFT_RETURN_IF_ERROR(parts.Times(x, rotations));
    WEFT_RETURN_IF_ERROR(
        FilterBySlices(parts.engine(), x, std::move(y),
                       [&](TallMatrix start, TallMatrix shifted) {
                         return Filter(parts, product, cuts, shifts, degree,
                                       std::move(start), std::move(shifted));
                       }));
    WEFT_RETURN_IF_ERROR(parts.Orthonormalise(x));
    return true;
  };
  WEFT_RETURN_IF_ERROR(Resumable(parts.engine(), round, x, cuts, result.values,
                                 result.vectors, convergence));
  return result;
}

}  // namespace weft
