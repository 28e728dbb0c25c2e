// Regularised spectral clustering (Qin and Rohe 2013), on damped weights.

#include "algorithms/auto/agree.h"
#include "algorithms/auto/starts.h"
#include "algorithms/hope/hop_embedding.h"
#include "algorithms/points/kmeans.h"
#include "algorithms/points/rounding.h"
#include "algorithms/spectral/degree_scales.h"
#include "engine/pass/reweigh.h"
#include "engine/spectral/svd.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

// The most dimensions that the embedding has beyond k. Dense work grows as the
// square of the dimensions.
constexpr size_t kMostSpareDimensions = 64;

SvdOptions StartSvd(const Store& store, const ClusterOptions& options) {
  return {.rank = SpectralDimensions(store, options),
          .power_iterations = options[kPowerIterations],
          .seed = options.seed,
          .leading = options.k};
}

absl::StatusOr<TallMatrix> RegularisedEmbedding(Engine& engine,
                                                const ClusterOptions& options,
                                                const PerSide<Labels>& members,
                                                double regularize) {
  const SvdOptions svd = StartSvd(engine.store(), options);
  engine.BeginPhase("svd", svd.most_power_iterations() + 4);
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  ScaledGraph graph = {.reweigh = ReweighBy(weighting)};
  PerSide<TallVector<float>> scales;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(const auto degrees, DegreesIn(engine, graph, side));
    WEFT_ASSIGN_OR_RETURN(
        scales[side],
        InverseRootDegrees(engine, degrees, regularize, members[side]));
  }
  graph.scale = {&scales.left, &scales.right};
  WEFT_ASSIGN_OR_RETURN(
      SingularVectors u,
      TruncatedSvd(engine, GraphOperator(graph), options.side, svd));
  Vector weights = u.values.cwiseProduct(HopDecay(u.values, options));
  // Drop the first singular vector, which reflects only the degrees.
  if (weights.size() > 1) weights[0] = 0;
  WEFT_RETURN_IF_ERROR(TimesInPlace(engine, u.vectors, weights.asDiagonal()));
  return std::move(u.vectors);
}

// Pivots find the small clusters, which random starts miss.
absl::StatusOr<Labels> KMeansFromPivots(Engine& engine, const TallMatrix& x,
                                        const Labels& members, size_t k) {
  engine.BeginPhase("k-means");
  WEFT_ASSIGN_OR_RETURN(const TallMatrix l, LeftSingularVectors(engine, x, k));
  WEFT_ASSIGN_OR_RETURN(const Labels rounded, RoundFromPivots(engine, l, k));
  return KMeans(engine, x, members, {.k = k, .from = &rounded});
}

}  // namespace

size_t SpectralDimensions(const Store& store, const ClusterOptions& options) {
  return std::min(
      options[kBeta].value_or(options.k +
                              std::min(2 * options.k, kMostSpareDimensions)),
      store.vertices(store.column_side()));
}

absl::StatusOr<std::vector<Draft>> SpectralDrafts(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, double regularize) {
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix x, RegularisedEmbedding(engine, options, members, regularize));
  std::vector<Draft> drafts(ks.size());
  for (size_t i = ks.size(); i-- > 0;) {
    WEFT_ASSIGN_OR_RETURN(
        x, LeadingColumns(
               engine, x,
               SpectralDimensions(engine.store(), options.WithK(ks[i]))));
    WEFT_RETURN_IF_ERROR(NormaliseRows(engine, x));
    if (ks[i] <= kMostAgreedClusters) {
      WEFT_ASSIGN_OR_RETURN(drafts[i].points,
                            LeadingColumns(engine, x, x.columns()));
      continue;
    }
    WEFT_ASSIGN_OR_RETURN(
        drafts[i].labels,
        KMeansFromPivots(engine, x, members[options.side], ks[i]));
  }
  return drafts;
}

Demand SpectralDraftsDemand(const Store& store, const ClusterOptions& options) {
  const SvdOptions svd = StartSvd(store, options);
  return Then(SvdDemand(store, options.side, svd),
              {.tall_bytes = 2 * TallMatrix::BytesFor(
                                     store.vertices(options.side), svd.rank),
               .passes = 2});
}

}  // namespace weft
