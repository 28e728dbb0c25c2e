#include "algorithms/hope/hop_embedding.h"

#include <cmath>
#include <utility>

#include "engine/checkpoints.h"
#include "engine/dense.h"
#include "engine/rows.h"
#include "engine/svd.h"

namespace weft {
namespace {

absl::StatusOr<TallVector<float>> InverseRootDegrees(Engine& engine, Side side,
                                                     const Labels& members) {
  WEFT_ASSIGN_OR_RETURN(
      auto scale, MapVertices(engine, side, [](const VertexRecord& vertex) {
        return static_cast<float>(1 / std::sqrt(vertex.degree));
      }));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [](size_t, float& factor, int32_t label) {
        if (label == kNoCluster) factor = 0;
      },
      scale, members));
  return scale;
}

// With its oversampling, the SVD's block is then four panels wide. Dense work
// grows as the square of the width, and would outweigh the passes.
constexpr size_t kMostRoughDimensions = 251;

SvdOptions HopSvd(const Store& store, const ClusterOptions& options,
                  Precision precision = Precision::kFull) {
  SvdOptions svd = {.rank = HopDimensions(store, options, precision),
                    .power_iterations = options[kPowerIterations],
                    .seed = options.seed,
                    .leading = options.k};
  if (precision != Precision::kFull)
    svd.tolerance_at_gap =
        precision == Precision::kRough ? kRoughTolerance : kResidualTolerance;
  // A block with few vectors beyond the leading ones converges slowly.
  if (svd.rank < HopDimensions(store, options)) svd.tolerance = kRoughTolerance;
  return svd;
}

}  // namespace

Precision PrecisionFor(const Store& store, const ClusterOptions& options,
                       Precision least) {
  return store.manifest().edges > kCheapPassEdges && !SetsEmbedding(options)
             ? least
             : Precision::kFull;
}

size_t HopDimensions(const Store& store, const ClusterOptions& options,
                     Precision precision) {
  const size_t wanted = std::min(options[kBeta].value_or(5 * options.k),
                                 store.vertices(store.column_side()));
  return precision == Precision::kRough
             ? std::min(wanted, std::max(options.k, kMostRoughDimensions))
             : wanted;
}

// Algorithm 1, lines 1 to 4.
absl::StatusOr<TallMatrix> HopEmbedding(Engine& engine,
                                        const ClusterOptions& options,
                                        const PerSide<Labels>& members,
                                        TallMatrix* basis,
                                        Precision precision) {
  const Side side = options.side;
  const SvdOptions svd = HopSvd(engine.store(), options, precision);
  engine.BeginPhase("svd", svd.most_power_iterations() +
                               (side == engine.store().row_side() ? 1 : 2));
  WEFT_ASSIGN_OR_RETURN(const auto left,
                        InverseRootDegrees(engine, Side::kLeft, members.left));
  WEFT_ASSIGN_OR_RETURN(
      const auto right,
      InverseRootDegrees(engine, Side::kRight, members.right));
  ScaledGraph q = {{&left, &right}};
  WEFT_ASSIGN_OR_RETURN(
      SingularVectors u,
      TruncatedSvd(engine, GraphOperator(q), Other(side), svd));

  // X = P U (1 - alpha) / (1 - alpha Sigma^2), equation 8. Rows are normalised
  // next, so D^-1/2 A, which stays well inside float32's range, serves as P =
  // D^-1 A.
  engine.BeginPhase("embed", 1);
  const double alpha = options[kAlpha];
  const Vector decay =
      (1 - alpha) / (1 - alpha * u.values.array().square().min(1));
  WEFT_RETURN_IF_ERROR(TimesInPlace(engine, u.vectors, decay.asDiagonal()));
  q.scale[Other(side)] = nullptr;
  WEFT_ASSIGN_OR_RETURN(TallMatrix x, Remembered(engine, [&] {
                          return Multiply(engine, q, side, u.vectors);
                        }));
  if (basis != nullptr) *basis = std::move(u.vectors);
  WEFT_RETURN_IF_ERROR(NormaliseRows(engine, x));
  return x;
}

absl::Status ForEachHopEmbedding(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, bool with_basis, Precision precision,
    absl::FunctionRef<absl::Status(size_t index, TallMatrix x,
                                   TallMatrix basis)>
        use) {
  TallMatrix basis;
  WEFT_ASSIGN_OR_RETURN(TallMatrix x,
                        HopEmbedding(engine, options, members,
                                     with_basis ? &basis : nullptr, precision));
  for (size_t i = ks.size() - 1; i > 0; --i) {
    const size_t dimensions =
        HopDimensions(engine.store(), options.WithK(ks[i - 1]));
    WEFT_ASSIGN_OR_RETURN(TallMatrix next_x,
                          LeadingColumns(engine, x, dimensions));
    WEFT_RETURN_IF_ERROR(NormaliseRows(engine, next_x));
    WEFT_ASSIGN_OR_RETURN(
        TallMatrix next_basis,
        with_basis ? LeadingColumns(engine, basis, dimensions) : TallMatrix());
    WEFT_RETURN_IF_ERROR(use(i, std::exchange(x, std::move(next_x)),
                             std::exchange(basis, std::move(next_basis))));
  }
  return use(0, std::move(x), std::move(basis));
}

Parameters HopParameters(const Store& store, const ClusterOptions& options) {
  return {{"beta", HopDimensions(store, options)},
          {"power_iterations", HopSvd(store, options).most_power_iterations()}};
}

bool SetsEmbedding(const ClusterOptions& options) {
  return options.settings.Find(kAlpha) != kAlpha.Default() || options[kBeta] ||
         options[kPowerIterations];
}

absl::Status CheckHopOptions(const ClusterOptions& options) {
  return options[kBeta].value_or(options.k) < options.k
             ? UsageError("--beta must be at least k")
             : absl::OkStatus();
}

Demand HopEmbeddingDemand(const Store& store, const ClusterOptions& options,
                          Precision precision) {
  Demand demand =
      SvdDemand(store, Other(options.side), HopSvd(store, options, precision));
  const uint64_t vertices = store.vertices();
  demand.tall_bytes = std::max(
      demand.tall_bytes,
      vertices * HopDimensions(store, options, precision) * sizeof(float));
  ++demand.passes;
  return demand;
}

}  // namespace weft
