#include "engine/krylov.h"

#include <algorithm>

#include "engine/checkpoints.h"
#include "engine/dense.h"
#include "engine/ritz.h"

namespace weft {
namespace {

// Limits on the first eigenvalue after the leading ones, over the last of
// those.
constexpr double kClearGap = 0.5;
constexpr double kPossibleGap = 0.8;

// What the blocks so far tell.
struct GapEstimate {
  Eigenpairs pairs;  // The leading ones, as NystromPairs() gives them.
  double ratio = 1;
  double residual = 1;
};

absl::StatusOr<GapEstimate> EstimateGap(Engine& engine, const TallMatrix& x,
                                        const TallMatrix& y, const Matrix& xy,
                                        Eigen::Index leading,
                                        Eigen::Index width) {
  WEFT_ASSIGN_OR_RETURN(const Matrix xx, Gram(engine, x));
  WEFT_ASSIGN_OR_RETURN(const Matrix yy, Gram(engine, y));
  const auto [values, vectors] = NystromPairs(xy, yy, leading + 1);
  if (values.size() <= leading) return GapEstimate();
  const double ratio = values[leading] / values[leading - 1];
  const RitzPairs ritz = RitzPairsOf(xx, xy, yy);
  const double residual =
      RelativeResidual(ritz.values.head(std::min(width, ritz.values.size())),
                       ritz.squared_residuals, leading);
  // The Nystrom vectors are the Ritz vectors after one more product, which
  // shrinks what lies outside the leading ones by the ratio.
  return GapEstimate{{values.head(leading), vectors.leftCols(leading)},
                     ratio,
                     ratio * residual};
}

}  // namespace

absl::StatusOr<std::optional<TallEigenpairs>> EigenpairsBeforeGap(
    Engine& engine, SymmetricProduct product, TallMatrix block, size_t leading,
    double tolerance) {
  const auto width = Eigen::Index(block.columns());
  TallMatrix x;  // All blocks so far.
  TallMatrix y;  // B x
  TallEigenpairs found;
  const auto extend = [&](size_t step) -> absl::StatusOr<bool> {
    WEFT_RETURN_IF_ERROR(Orthonormalise(engine, block).status());
    WEFT_ASSIGN_OR_RETURN(TallMatrix image, product(block));
    WEFT_ASSIGN_OR_RETURN(x, SideBySide(engine, x, block));
    block = std::move(image);
    WEFT_ASSIGN_OR_RETURN(y, SideBySide(engine, y, block));
    WEFT_ASSIGN_OR_RETURN(const Matrix xy, Gram(engine, x, y));
    if (step > 0) {
      WEFT_ASSIGN_OR_RETURN(
          const GapEstimate gap,
          EstimateGap(engine, x, y, xy, Eigen::Index(leading), width));

      const bool is_found = gap.ratio <= kClearGap && gap.residual <= tolerance;
      if (is_found) {
        found = {.values = gap.pairs.values,
                 .convergence = {step, gap.residual, tolerance}};
        WEFT_ASSIGN_OR_RETURN(found.vectors,
                              Times(engine, y, gap.pairs.vectors));
      }
      if (is_found || gap.ratio > kPossibleGap ||
          step + 1 == kMostLanczosSteps) {
        for (TallMatrix* used : {&block, &x, &y}) *used = {};
        return false;
      }
    }
    // The next block is the part of this one's image that x does not span.
    WEFT_ASSIGN_OR_RETURN(const TallMatrix spanned,
                          Times(engine, x, xy.rightCols(width)));
    WEFT_RETURN_IF_ERROR(AddMultiple(engine, block, -1, spanned));
    return true;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, extend, block, x, y, found.values,
                                 found.vectors, found.convergence));
  if (found.values.size() == 0) return std::nullopt;
  return found;
}

}  // namespace weft
