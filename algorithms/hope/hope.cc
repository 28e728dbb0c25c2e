// HOPE and HOPE+ (Yang and Shi 2024).

#include "algorithms/hope/hop_embedding.h"
#include "algorithms/methods.h"
#include "algorithms/points/kmeans.h"
#include "algorithms/points/rounding.h"
#include "algorithms/points/sample.h"
#include "engine/svd.h"

namespace weft {
namespace {

Clustering OneSide(const Engine& engine, const ClusterOptions& options,
                   Labels labels) {
  Clustering result = {.k = options.k,
                       .parameters = HopParameters(engine.store(), options)};
  result.labels[options.side] = std::move(labels);
  return result;
}

// Algorithm 1.
absl::StatusOr<Clustering> Hope(Engine& engine, const ClusterOptions& options,
                                const PerSide<Labels>& members) {
  WEFT_ASSIGN_OR_RETURN(const TallMatrix x,
                        HopEmbedding(engine, options, members));
  engine.BeginPhase("k-means");
  WEFT_ASSIGN_OR_RETURN(Labels labels, KMeans(engine, x, members[options.side],
                                              {options.k, options.seed}));
  return OneSide(engine, options, std::move(labels));
}

// Algorithm 2.
template <Rounding kRounding>
absl::StatusOr<Clustering> HopePlus(Engine& engine,
                                    const ClusterOptions& options,
                                    const PerSide<Labels>& members) {
  WEFT_ASSIGN_OR_RETURN(TallMatrix x, HopEmbedding(engine, options, members));
  engine.BeginPhase("round");
  WEFT_ASSIGN_OR_RETURN(x, LeftSingularVectors(engine, x, options.k));
  WEFT_ASSIGN_OR_RETURN(Labels labels, Round(engine, x, members[options.side],
                                             options.k, kRounding));
  return OneSide(engine, options, std::move(labels));
}

Demand HopeDemand(const Store& store, const ClusterOptions& options) {
  Demand demand = HopEmbeddingDemand(store, options);
  const uint64_t points = store.vertices(options.side);
  const size_t beta = HopDimensions(store, options);
  const uint64_t beside_x = std::max(
      points * options.k, std::min(points, SampleSize(options.k)) * beta);
  demand.tall_bytes =
      std::max(demand.tall_bytes, (points * beta + beside_x) * sizeof(float));
  return demand;
}

}  // namespace

const Method kHope = {"hope", HopeDemand, Hope, CheckHopOptions};
const Method kHopeFnem = {"hope-fnem", HopeDemand, HopePlus<Rounding::kFnem>,
                          CheckHopOptions};
const Method kHopeSnem = {"hope-snem", HopeDemand, HopePlus<Rounding::kSnem>,
                          CheckHopOptions};

}  // namespace weft
