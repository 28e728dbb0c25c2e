#include "engine/spectral/svd.h"

#include <cmath>

#include "engine/checkpoints/checkpoints.h"
#include "engine/kernels/sparse.h"
#include "engine/random.h"
#include "engine/spectral/ritz.h"
#include "engine/tall/dense.h"
#include "engine/tall/id_hashes.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

using Eigen::Index;

constexpr size_t kLeastOversampling = 5;

// A wider block converges further, so the seed matters less. That is worth
// having where a pass takes milliseconds.
size_t SvdWidth(const Store& store, size_t rank) {
  const size_t extra =
      Regime::Of(store).is_small ? std::min(rank, 2 * kLanes) : 0;
  return std::min(RoundUp(rank + kLeastOversampling + extra, kLanes),
                  store.vertices(store.column_side()) + kLeastOversampling);
}

// Each row of the start is seeded by its vertex's id, not its number. So a
// graph that has changed a little starts, and ends, nearly where it did.
//
// Rows are scaled by the root of the degree, as singular vectors are. That
// gives the start a far larger share of those vectors than a uniform one has.
absl::StatusOr<TallMatrix> RandomStart(Engine& engine,
                                       const SvdOptions& options,
                                       size_t width) {
  const Side side = engine.store().column_side();
  const auto edges = static_cast<double>(engine.store().manifest().edges);
  WEFT_ASSIGN_OR_RETURN(
      const auto sizes,
      MapVertices(engine, side, [edges](const VertexRecord& vertex) {
        return static_cast<float>(std::sqrt(vertex.neighbours / edges));
      }));
  const bool has_hashes = options.id_hashes != nullptr;
  WEFT_ASSIGN_OR_RETURN(const auto own_hashes, has_hashes
                                                   ? TallVector<uint32_t>()
                                                   : IdHashes(engine, side));
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix start,
      TallMatrix::Create(engine, engine.vertices(side), width));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [seed = options.seed](size_t, std::span<float> values, float size,
                            uint32_t hash) {
        Random random(seed, hash);
        for (float& value : values)
          value = size * static_cast<float>(2 * random.Uniform() - 1);
      },
      start, sizes, has_hashes ? *options.id_hashes : own_hashes));
  return start;
}

// With B = transpose(M) M and y = B x.
struct Projections {
  Matrix xy;
  Matrix yy;
};

// The test of convergence takes two Gram matrices. It pays only on graphs where
// a pass costs more than they do.
bool WorthTesting(const Engine& engine, const TallMatrix& x) {
  return engine.store().manifest().edges >=
         (x.rows() + 10 * x.columns()) * x.columns();
}

// For a unit vector x, the squared residual is |B x|^2 - (x . B x)^2. The
// eigenvalues of the two projections give those terms for each vector that x
// spans.
double ResidualOf(const Projections& projections, size_t leading) {
  const Vector values = Eigenvalues(projections.xy);
  return RelativeResidual(
      values, Eigenvalues(projections.yy) - values.cwiseAbs2(), leading);
}

// Leaves the vectors in `result`. If they need more than power iteration, it
// leaves the block in `x` instead.
absl::Status PowerIterate(Engine& engine, const Operator& matrix,
                          const SvdOptions& options, TallMatrix& x,
                          SingularVectors& result) {
  const bool tests_early = options.seeks_tolerance() && WorthTesting(engine, x);
  // Iterating on B - shift I damps the unwanted end of the spectrum twice as
  // hard. The shift stays under half the smallest wanted eigenvalue (Feng et
  // al. 2024).
  double shift = 0;
  const auto iterate = [&](size_t iteration) -> absl::StatusOr<bool> {
    WEFT_ASSIGN_OR_RETURN(TallMatrix y, matrix.MultiplyThereAndBack(engine, x));
    // The start is not orthonormal, so the first product says nothing of B's
    // spectrum.
    const bool from_basis = iteration > 0;
    const bool last = iteration == options.most_power_iterations();
    const bool tests = last || (tests_early && from_basis);
    const ShiftedBlock shifted = {x, y, shift};
    constexpr GramOf kGrams[] = {GramOf::kZz, GramOf::kXy, GramOf::kYy};
    WEFT_ASSIGN_OR_RETURN(
        std::vector<Matrix> grams,
        Grams(engine, shifted, std::span(kGrams, tests ? 3 : 1)));
    if (tests) {
      const Projections projections = {std::move(grams[1]),
                                       std::move(grams[2])};
      result.convergence = {
          iteration, from_basis ? ResidualOf(projections, options.leading) : 1};
      if (options.seeks_tolerance() ? result.convergence.reached() : last) {
        x = {};
        const Eigenpairs pairs =
            NystromPairs(projections.xy, projections.yy, options.rank);
        result.values = pairs.values.cwiseSqrt();
        WEFT_ASSIGN_OR_RETURN(result.vectors, Times(engine, y, pairs.vectors));
        return false;
      }
    }
    const Matrix factor = OrthonormalisingFactor(grams[0]);
    WEFT_RETURN_IF_ERROR(TimesInto(engine, shifted, factor, x));
    if (from_basis && factor.diagonal().minCoeff() > 0)
      shift = std::max(shift, (shift + 1 / factor.diagonal().maxCoeff()) / 2);
    return !last;
  };
  return Resumable(engine, iterate, x, shift, result.values, result.vectors,
                   result.convergence);
}

absl::StatusOr<SingularVectors> ColumnSideSvd(Engine& engine,
                                              const Operator& matrix,
                                              const SvdOptions& options) {
  const auto product = [&](const TallMatrix& block) {
    return matrix.MultiplyThereAndBack(engine, block);
  };
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix x,
      RandomStart(engine, options, SvdWidth(engine.store(), options.rank)));
  SingularVectors result;
  WEFT_RETURN_IF_ERROR(PowerIterate(engine, matrix, options, x, result));
  if (x.rows() == 0) return result;
  engine.workspace().progress().ForgetTotal();
  WEFT_ASSIGN_OR_RETURN(
      TallEigenpairs pairs,
      FilteredEigenpairs(
          engine, product, std::move(x),
          {.rank = options.rank,
           .leading = options.leading,
           .iterations_so_far = result.convergence.iterations + 1}));
  return SingularVectors{pairs.values.cwiseSqrt(), std::move(pairs.vectors),
                         pairs.convergence};
}

}  // namespace

absl::StatusOr<SingularVectors> TruncatedSvd(Engine& engine,
                                             const Operator& matrix, Side side,
                                             const SvdOptions& options) {
  WEFT_ASSIGN_OR_RETURN(SingularVectors svd,
                        ColumnSideSvd(engine, matrix, options));
  if (options.leading > 0) engine.RecordSvd(svd.convergence);
  if (side == engine.store().column_side()) return svd;
  // u = M v / sigma
  WEFT_RETURN_IF_ERROR(TimesInPlace(engine, svd.vectors,
                                    svd.values.cwiseInverse().asDiagonal()));
  WEFT_ASSIGN_OR_RETURN(svd.vectors,
                        matrix.Multiply(engine, side, svd.vectors));
  return svd;
}

absl::StatusOr<PartEigenpairs> PartwiseSvd(Engine& engine,
                                           const ScaledGraph& graph,
                                           size_t count,
                                           const SvdOptions& options,
                                           double slack) {
  const RowParts parts(engine, (*graph.within)[engine.store().column_side()],
                       count);
  const auto product = [&](const TallMatrix& block) {
    return MultiplyThereAndBack(engine, graph, block);
  };
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix x,
      RandomStart(engine, options, SvdWidth(engine.store(), options.rank)));
  // A filter would not damp the null space below the block's last vector.
  WEFT_ASSIGN_OR_RETURN(x, product(x));
  WEFT_RETURN_IF_ERROR(parts.Orthonormalise(x));
  WEFT_ASSIGN_OR_RETURN(
      PartEigenpairs pairs,
      FilteredEigenpairs(parts, product, std::move(x),
                         {.rank = options.rank,
                          .leading = options.leading,
                          .iterations_so_far = 1,
                          .largest = 1,
                          .iterations = options.power_iterations,
                          .slack = slack}));
  engine.RecordSvd(pairs.convergence);
  return pairs;
}

void WarnIfUnconverged(const Engine& engine) {
  const Convergence& worst = engine.effort().worst_svd;
  if (worst.reached()) return;
  engine.Warn(absl::StrFormat(
      "the SVD had not converged after %s (its residual is %.2g, and the "
      "tolerance %g), so the result may be poor and depend on the seed; %s",
      Counted(worst.iterations, "iteration"), worst.residual,
      kResidualTolerance,
      worst.iterations == kMostIterations
          ? "the graph's singular values lie very close together, which "
            "--method leiden does not mind"
          : "without --power-iterations it goes on until it has"));
}

Demand SvdDemand(const Store& store, Side side, const SvdOptions& options) {
  const size_t width = SvdWidth(store, options.rank);
  const uint64_t columns = store.vertices(store.column_side());
  const bool to_rows = side == store.row_side();
  // Large real graphs take about so many, and an iteration moves about so many
  // blocks if none is in memory.
  constexpr size_t kTypicalIterations = 16;
  constexpr uint64_t kBlocksMoved = 6;
  const bool seeks = options.seeks_tolerance();
  const size_t most = seeks ? kMostIterations : options.most_power_iterations();
  const size_t typical = seeks ? kTypicalIterations : most;
  const uint64_t block = TallMatrix::BytesFor(columns, width);
  const uint64_t blocks = (seeks ? 3 : 2) * block;
  return {.width = width,
          .order = width,
          .tall_bytes = std::max(
              blocks, TallMatrix::BytesFor(columns + store.vertices(side),
                                           options.rank)),
          .passes = most + (to_rows ? 2 : 1),
          .traffic = {blocks, (typical + 1) * kBlocksMoved * block,
                      most - typical}};
}

absl::StatusOr<Matrix> ToLeftSingularVectors(Engine& engine,
                                             const TallMatrix& x,
                                             size_t count) {
  WEFT_ASSIGN_OR_RETURN(const Matrix gram, Gram(engine, x));
  const Eigenpairs pairs =
      LeadingEigenpairs(gram, Index(count), kNegligibleEigenvalue);
  return Matrix(pairs.vectors *
                pairs.values.cwiseSqrt().cwiseInverse().asDiagonal());
}

absl::StatusOr<TallMatrix> LeftSingularVectors(Engine& engine,
                                               const TallMatrix& x,
                                               size_t count) {
  WEFT_ASSIGN_OR_RETURN(const Matrix factor,
                        ToLeftSingularVectors(engine, x, count));
  return Times(engine, x, factor);
}

}  // namespace weft
