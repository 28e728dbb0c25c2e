#include "algorithms/hope/hop_embedding.h"

#include <utility>

#include "algorithms/labels/labels.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/spectral/svd.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

SvdOptions HopSvd(const Store& store, const ClusterOptions& options) {
  return {.rank = HopDimensions(store, options),
          .power_iterations = options[kPowerIterations],
          .seed = options.seed,
          .leading = options.k};
}

}  // namespace

size_t HopDimensions(const Store& store, const ClusterOptions& options) {
  return std::min(options[kBeta].value_or(5 * options.k),
                  store.vertices(store.column_side()));
}

Vector HopDecay(const Vector& singular_values, const ClusterOptions& options) {
  const double alpha = options[kAlpha];
  return (1 - alpha) / (1 - alpha * singular_values.array().square().min(1));
}

// Algorithm 1, lines 1 to 4.
absl::StatusOr<TallMatrix> HopEmbedding(Engine& engine,
                                        const ClusterOptions& options,
                                        const PerSide<Labels>& members,
                                        TallMatrix* basis) {
  const Side side = options.side;
  const SvdOptions svd = HopSvd(engine.store(), options);
  engine.BeginPhase("svd", svd.most_power_iterations() +
                               (side == engine.store().row_side() ? 1 : 2));
  PerSide<TallVector<float>> scales;
  for (const Side each : kSides) {
    WEFT_ASSIGN_OR_RETURN(const auto degrees, Degrees(engine, each));
    WEFT_ASSIGN_OR_RETURN(
        scales[each], InverseRootDegrees(engine, degrees, options[kRegularize],
                                         members[each]));
  }
  ScaledGraph q = {{&scales.left, &scales.right}};
  WEFT_ASSIGN_OR_RETURN(
      SingularVectors u,
      TruncatedSvd(engine, GraphOperator(q), Other(side), svd));

  // X = P U (1 - alpha) / (1 - alpha Sigma^2), equation 8. Rows are normalised
  // next, so D^-1/2 A, which stays well inside float32's range, serves as P =
  // D^-1 A.
  engine.BeginPhase("embed", 1);
  const Vector decay = HopDecay(u.values, options);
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
    const PerSide<Labels>& members, bool with_basis,
    absl::FunctionRef<absl::Status(size_t index, TallMatrix x,
                                   TallMatrix basis)>
        use) {
  TallMatrix basis;
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix x,
      HopEmbedding(engine, options, members, with_basis ? &basis : nullptr));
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

Demand HopEmbeddingDemand(const Store& store, const ClusterOptions& options) {
  Demand demand = SvdDemand(store, Other(options.side), HopSvd(store, options));
  demand.tall_bytes = std::max(
      demand.tall_bytes,
      TallMatrix::BytesFor(store.vertices(), HopDimensions(store, options)));
  ++demand.passes;
  return demand;
}

}  // namespace weft
