// HOPE and HOPE+ (Yang and Shi 2024).

#include "algorithms/hope/hop_embedding.h"
#include "algorithms/method.h"
#include "algorithms/points/kmeans.h"
#include "algorithms/points/rounding.h"
#include "algorithms/points/sample.h"
#include "engine/dense.h"
#include "engine/svd.h"

namespace weft {
namespace {

// The opening that HOPE and HOPE+ share.
struct Embedded {
  static absl::StatusOr<Embedded> Of(Engine& engine,
                                     const ClusterOptions& options,
                                     const PerSide<Labels>& members,
                                     const Start& start) {
    Embedded embedded = {
        {.k = options.k,
         .findings = {HopParameters(engine.store(), options), start.k > 0}}};
    WEFT_ASSIGN_OR_RETURN(
        embedded.x, HopEmbedding(engine, options, members,
                                 options.profile ? &embedded.u : nullptr));
    return embedded;
  }

  Clustering result;  // Without labels or a model yet.
  TallMatrix x;       // The HOP vectors.
  TallMatrix u;       // Their basis, if a model is wanted.
};

// Algorithm 1.
absl::StatusOr<Clustering> Hope(Engine& engine, const ClusterOptions& options,
                                const PerSide<Labels>& members,
                                const Start& start) {
  WEFT_ASSIGN_OR_RETURN(Embedded embedded,
                        Embedded::Of(engine, options, members, start));
  auto& [result, x, u] = embedded;
  Labels& labels = result.labels[options.side];
  engine.BeginPhase("k-means");
  WEFT_ASSIGN_OR_RETURN(
      labels,
      KMeans(engine, x, members[options.side],
             {.k = options.k, .seed = options.seed, .from = start.get()}));
  if (!options.profile) return std::move(result);

  WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                        Tally(engine, x, labels, options.k));
  result.model = {.vectors = std::move(u),
                  .scoring = NearestMean(clusters),
                  .normalise = true};
  return std::move(result);
}

// Algorithm 2.
template <Rounding kRounding>
absl::StatusOr<Clustering> HopePlus(Engine& engine,
                                    const ClusterOptions& options,
                                    const PerSide<Labels>& members,
                                    const Start& start) {
  WEFT_ASSIGN_OR_RETURN(Embedded embedded,
                        Embedded::Of(engine, options, members, start));
  auto& [result, x, u] = embedded;
  Labels& labels = result.labels[options.side];
  engine.BeginPhase("round");
  WEFT_ASSIGN_OR_RETURN(const Matrix to_l,
                        ToLeftSingularVectors(engine, x, options.k));
  WEFT_ASSIGN_OR_RETURN(x, Times(engine, x, to_l));
  WEFT_ASSIGN_OR_RETURN(labels, Round(engine, x, members[options.side],
                                      options.k, kRounding, start.get()));
  if (!options.profile) return std::move(result);

  // The length of a row does not change its largest entry, so the model is
  // linear.
  WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                        Tally(engine, x, labels, options.k));
  WEFT_ASSIGN_OR_RETURN(
      u, Times(engine, u, to_l * Rotation(clusters, kRounding).directions));
  result.model = ModelOfScores(std::move(u));
  return std::move(result);
}

Demand HopeDemand(const Store& store, const ClusterOptions& options) {
  Demand demand = HopEmbeddingDemand(store, options);
  const uint64_t points = store.vertices(options.side);
  const size_t beta = HopDimensions(store, options);
  const uint64_t in_model =
      options.profile ? store.vertices(Other(options.side)) : 0;
  const uint64_t beside_x = std::max(
      points * options.k, std::min(points, SampleSize(options.k)) * beta);
  demand.tall_bytes =
      std::max(demand.tall_bytes,
               ((points + in_model) * beta + beside_x) * sizeof(float));
  return demand;
}

}  // namespace

extern const Method kHope = {"hope", HopOptions, CheckHopOptions, HopeDemand,
                             Hope};
extern const Method kHopeFnem = {"hope-fnem", HopOptions, CheckHopOptions,
                                 HopeDemand, HopePlus<Rounding::kFnem>};
extern const Method kHopeSnem = {"hope-snem", HopOptions, CheckHopOptions,
                                 HopeDemand, HopePlus<Rounding::kSnem>};

}  // namespace weft
