// HOPE and HOPE+ (Yang and Shi 2024).

#include "algorithms/hope/hop_embedding.h"
#include "algorithms/points/adjust.h"
#include "algorithms/points/kmeans.h"
#include "algorithms/points/rounding.h"
#include "algorithms/points/sample.h"
#include "algorithms/quality/fit.h"
#include "algorithms/run/method.h"
#include "engine/spectral/svd.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

// Each of these two clusters the HOP vectors `x`. `u` is their basis, if a
// model is wanted.

// Algorithm 1.
absl::StatusOr<Clustering> Hope(Engine& engine, const ClusterOptions& options,
                                const Labels& members, const Start& start,
                                const TallMatrix& x, TallMatrix u) {
  Clustering result = {.k = options.k};
  Labels& labels = result.labels[options.side];
  engine.BeginPhase("k-means");
  WEFT_ASSIGN_OR_RETURN(
      labels, start.has_little_drift()
                  ? AdjustClusters(engine, x, members, start, NearestMean)
                  : KMeans(engine, x, members,
                           {.k = options.k,
                            .seed = options.seed,
                            .from = start.labels_or_null()}));
  if (!options.profile) return result;

  WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                        Tally(engine, x, labels, options.k));
  result.model = {.vectors = std::move(u),
                  .scoring = NearestMean(clusters),
                  .normalise = true};
  return result;
}

// Algorithm 2.
template <Rounding kRounding>
absl::StatusOr<Clustering> HopePlus(Engine& engine,
                                    const ClusterOptions& options,
                                    const Labels& members, const Start& start,
                                    TallMatrix x, TallMatrix u) {
  Clustering result = {.k = options.k};
  Labels& labels = result.labels[options.side];
  engine.BeginPhase("round");
  WEFT_ASSIGN_OR_RETURN(const Matrix to_l,
                        ToLeftSingularVectors(engine, x, options.k));
  WEFT_ASSIGN_OR_RETURN(x, Times(engine, x, to_l));
  const auto rotation = [](const Assignment& clusters) {
    return Rotation(clusters, kRounding);
  };
  WEFT_ASSIGN_OR_RETURN(
      labels, start.has_little_drift()
                  ? AdjustClusters(engine, x, members, start, rotation)
                  : Round(engine, x, members, options.k, kRounding,
                          start.labels_or_null()));
  if (!options.profile) return result;

  // The length of a row does not change its largest entry, so the model is
  // linear.
  WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                        Tally(engine, x, labels, options.k));
  WEFT_ASSIGN_OR_RETURN(u,
                        Times(engine, u, to_l * rotation(clusters).directions));
  result.model = ModelOfScores(std::move(u));
  return result;
}

template <auto kCluster>
absl::StatusOr<std::vector<Clustering>> EmbedAndCluster(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, const Start& start) {
  std::vector<Clustering> results(ks.size());
  const auto cluster = [&](size_t i, TallMatrix x, TallMatrix u) {
    const ClusterOptions own = options.WithK(ks[i]);
    const size_t dimensions = x.columns();
    WEFT_ASSIGN_OR_RETURN(results[i],
                          kCluster(engine, own, members[own.side], start,
                                   std::move(x), std::move(u)));
    results[i].findings = {HopParameters(engine.store(), own)};
    results[i].findings.parameters.emplace_back(kDimensionsName, dimensions);
    return absl::OkStatus();
  };
  WEFT_RETURN_IF_ERROR(ForEachHopEmbedding(engine, options, ks, members,
                                           options.profile, cluster));
  return results;
}

absl::StatusOr<Demand> HopeDemand(const Store& store,
                                  const ClusterOptions& options) {
  Demand demand = HopEmbeddingDemand(store, options);
  const uint64_t points = store.vertices(options.side);
  const size_t beta = HopDimensions(store, options);
  const uint64_t in_model =
      options.profile ? store.vertices(Other(options.side)) : 0;
  const uint64_t beside_x = std::max(
      TallMatrix::BytesFor(points, options.k),
      TallMatrix::BytesFor(std::min(points, SampleSize(options.k)), beta));
  demand.tall_bytes =
      std::max(demand.tall_bytes,
               TallMatrix::BytesFor(points + in_model, beta) + beside_x);
  return demand;
}

template <auto kCluster>
constexpr Method HopeMethod(const char* name) {
  return {.name = name,
          .options = HopOptions,
          .check = CheckHopOptions,
          .demand = HopeDemand,
          .run_several = EmbedAndCluster<kCluster>,
          .continuation = &kByLikelihood};
}

}  // namespace

extern const Method kHope = HopeMethod<Hope>("hope");
extern const Method kHopeFnem =
    HopeMethod<HopePlus<Rounding::kFnem>>("hope-fnem");
extern const Method kHopeSnem =
    HopeMethod<HopePlus<Rounding::kSnem>>("hope-snem");

}  // namespace weft
