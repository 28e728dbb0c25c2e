#include "engine/svd.h"

#include <cmath>

#include "engine/dense.h"
#include "engine/kernels/sparse.h"
#include "engine/random.h"
#include "engine/rows.h"

namespace weft {
namespace {

using Eigen::Index;

constexpr size_t kLeastOversampling = 5;
// A squared singular value this far under the largest is float32's rounding.
constexpr double kNegligible = 1e-6;

// Singular vectors are large where degrees are, so a start that is too has a
// far larger share of them than a uniform one.
absl::StatusOr<TallMatrix> RandomStart(Engine& engine, size_t width,
                                       uint64_t seed) {
  const Side side = engine.store().column_side();
  const auto edges = static_cast<double>(engine.store().manifest().edges);
  WEFT_ASSIGN_OR_RETURN(
      const auto sizes,
      MapVertices(engine, side, [edges](const VertexRecord& vertex) {
        return static_cast<float>(std::pow(
            vertex.neighbours / edges, getenv("P") ? atof(getenv("P")) : 0.5));
      }));
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix start,
      TallMatrix::Create(engine, engine.vertices(side), width));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [seed](size_t row, std::span<float> values, float size) {
        Random random(seed, row);
        for (float& value : values)
          value = size * static_cast<float>(2 * random.Uniform() - 1);
      },
      start, sizes));
  return start;
}

// With B = transpose(M) M and y = B x, the eigenpairs of the Nystrom
// approximation y (transpose(x) y)^+ transpose(y). These are the vectors that
// Halko, Martinsson and Tropp (2011) get from a basis of M x, without that
// taller matrix.
absl::StatusOr<SingularVectors> Extract(Engine& engine, TallMatrix x,
                                        const TallMatrix& y, size_t rank) {
  WEFT_ASSIGN_OR_RETURN(const Matrix projected, Gram(engine, x, y));
  x = {};
  const Matrix whitening = Whitening(projected, kNegligible);
  WEFT_ASSIGN_OR_RETURN(const Matrix gram, Gram(engine, y));
  const Eigenpairs pairs = LeadingEigenpairs(
      whitening.transpose() * gram * whitening, Index(rank), kNegligible);
  SingularVectors result = {pairs.values.cwiseSqrt()};
  WEFT_ASSIGN_OR_RETURN(result.vectors,
                        Times(engine, y,
                              whitening * pairs.vectors *
                                  result.values.cwiseInverse().asDiagonal()));
  return result;
}

absl::StatusOr<SingularVectors> ColumnSideSvd(Engine& engine,
                                              const Operator& matrix,
                                              const SvdOptions& options) {
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix x, RandomStart(engine, SvdWidth(engine.store(), options.rank),
                                options.seed));
  // Iterating on B - shift I damps the unwanted end of the spectrum twice as
  // hard. The shift stays under half the smallest wanted eigenvalue (Feng et
  // al. 2024).
  double shift = 0;
  for (size_t iteration = 0;; ++iteration) {
    WEFT_ASSIGN_OR_RETURN(TallMatrix y, matrix.MultiplyThereAndBack(engine, x));
    if (iteration == options.power_iterations)
      return Extract(engine, std::move(x), y, options.rank);
    if (shift > 0) {
      WEFT_RETURN_IF_ERROR(MapRows(
          engine,
          [step = static_cast<float>(shift)](size_t, std::span<float> next,
                                             std::span<const float> last) {
            for (size_t i = 0; i < next.size(); ++i) next[i] -= step * last[i];
          },
          y, std::as_const(x)));
    }
    x = std::move(y);
    WEFT_ASSIGN_OR_RETURN(const Matrix gram, Gram(engine, x));
    const Matrix factor = OrthonormalisingFactor(gram);
    WEFT_RETURN_IF_ERROR(TimesInPlace(engine, x, factor));
    // The start is not orthonormal, so the first factor says nothing of B.
    if (!getenv("NS") && iteration > 0 && factor.diagonal().minCoeff() > 0)
      shift = std::max(shift, (shift + 1 / factor.diagonal().maxCoeff()) / 2);
  }
}

}  // namespace

size_t SvdWidth(const Store& store, size_t rank) {
  return std::min(RoundUp(rank + kLeastOversampling, kLanes),
                  store.vertices(store.column_side()) + kLeastOversampling);
}

absl::StatusOr<SingularVectors> TruncatedSvd(Engine& engine,
                                             const Operator& matrix, Side side,
                                             const SvdOptions& options) {
  WEFT_ASSIGN_OR_RETURN(SingularVectors svd,
                        ColumnSideSvd(engine, matrix, options));
  if (side == engine.store().column_side()) return svd;
  // u = M v / sigma
  WEFT_RETURN_IF_ERROR(TimesInPlace(engine, svd.vectors,
                                    svd.values.cwiseInverse().asDiagonal()));
  WEFT_ASSIGN_OR_RETURN(svd.vectors,
                        matrix.Multiply(engine, side, svd.vectors));
  return svd;
}

absl::StatusOr<TallMatrix> LeftSingularVectors(Engine& engine,
                                               const TallMatrix& x,
                                               size_t count) {
  WEFT_ASSIGN_OR_RETURN(const Matrix gram, Gram(engine, x));
  const Eigenpairs pairs = LeadingEigenpairs(gram, Index(count), kNegligible);
  return Times(
      engine, x,
      pairs.vectors * pairs.values.cwiseSqrt().cwiseInverse().asDiagonal());
}

}  // namespace weft
