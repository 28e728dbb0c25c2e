#include "algorithms/leiden/spectral_start.h"

#include "algorithms/brim/modularity_matrix.h"
#include "algorithms/labels/labels.h"
#include "algorithms/multilevel/multilevel.h"
#include "algorithms/points/kmeans.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

SvdOptions ModularitySvd(const Store& store, const ClusterOptions& options) {
  // With the SVD's oversampling, this rank makes a block 32 floats wide.
  constexpr size_t kStartRank = 27;
  return {std::min<size_t>(kStartRank, store.vertices(store.column_side())),
          options[kPowerIterations].value_or(3), options.seed};
}

absl::StatusOr<Labels> ClusterColumns(Engine& engine,
                                      const ClusterOptions& options, size_t k) {
  const Side columns = engine.store().column_side();
  const SvdOptions svd = ModularitySvd(engine.store(), options);
  engine.BeginPhase("svd", svd.most_power_iterations() + 2);
  // The modularity matrix is not normalised, so small components do no harm.
  WEFT_ASSIGN_OR_RETURN(PerSide<Labels> all, AllVertices(engine));
  WEFT_ASSIGN_OR_RETURN(const ModularityMatrix matrix,
                        ModularityMatrix::Create(engine, all));
  WEFT_ASSIGN_OR_RETURN(SingularVectors points,
                        TruncatedSvd(engine, matrix, columns, svd));
  if (points.values.size() == 0) return std::move(all[columns]);
  engine.BeginPhase("k-means");
  WEFT_RETURN_IF_ERROR(
      TimesInPlace(engine, points.vectors, points.values.asDiagonal()));
  WEFT_RETURN_IF_ERROR(NormaliseRows(engine, points.vectors));
  return KMeans(engine, points.vectors, all[columns],
                {k, options.seed, /*starts=*/1});
}

Demand SpectralStartDemand(const Store& store, const ClusterOptions& options) {
  return Then(
      SvdDemand(store, store.column_side(), ModularitySvd(store, options)),
      {.width = kSpectralStartClusters,
       .order = kSpectralStartClusters,
       .tall_bytes =
           TallMatrix::BytesFor(store.vertices(), kSpectralStartClusters) +
           TallVector<double>::BytesFor(store.vertices()) +
           VertexVectorBytes(store, 2),
       .passes = 1 + kMostBrimSteps});
}

}  // namespace

absl::StatusOr<Communities> StartFromSpectrum(Engine& engine,
                                              const ClusterOptions& options,
                                              double resolution) {
  const Side columns = engine.store().column_side();
  const size_t k = std::min(kSpectralStartClusters, engine.vertices(columns));
  WEFT_ASSIGN_OR_RETURN(Labels labels, Remembered(engine, [&] {
                          return ClusterColumns(engine, options, k);
                        }));
  engine.BeginPhase("merge");
  WEFT_ASSIGN_OR_RETURN(const ModularityAscent ascent,
                        ModularityAscent::Create(engine, resolution));
  return ascent.MergeAndClimb(columns, std::move(labels), k);
}

Demand CyclesDemand(const Store& store, const ClusterOptions& options,
                    uint64_t nodes, bool tries_spectrum) {
  const Demand cycles = Multilevel::DemandFor(store, nodes);
  return tries_spectrum ? Then(SpectralStartDemand(store, options), cycles)
                        : cycles;
}

}  // namespace weft
