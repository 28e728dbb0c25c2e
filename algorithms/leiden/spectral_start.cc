#include "algorithms/leiden/spectral_start.h"

#include "algorithms/brim/modularity_matrix.h"
#include "algorithms/labels/labels.h"
#include "algorithms/points/kmeans.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

constexpr size_t kStartClusters = 32;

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

}  // namespace

absl::StatusOr<Communities> StartFromSpectrum(Engine& engine,
                                              const ClusterOptions& options,
                                              double resolution) {
  const Side columns = engine.store().column_side();
  const size_t k = std::min(kStartClusters, engine.vertices(columns));
  WEFT_ASSIGN_OR_RETURN(Labels labels, Remembered(engine, [&] {
                          return ClusterColumns(engine, options, k);
                        }));
  engine.BeginPhase("merge");
  WEFT_ASSIGN_OR_RETURN(const ModularityAscent ascent,
                        ModularityAscent::Create(engine, resolution));
  return ascent.MergeAndClimb(columns, std::move(labels), k);
}

absl::StatusOr<bool> HasSparseFringe(Engine& engine) {
  constexpr uint32_t kFewNeighbours = 8;
  constexpr double kMostFringeWeight = 0.05;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(const auto degrees, Degrees(engine, side));
    WEFT_ASSIGN_OR_RETURN(const auto counts, NeighbourCounts(engine, side));
    double fringe = 0;
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, double degree, uint32_t count) {
          fringe += count < kFewNeighbours ? degree : 0;
        },
        degrees, counts));
    if (fringe > kMostFringeWeight * engine.store().manifest().total_weight)
      return true;
  }
  return false;
}

bool ShowsFewNoisyCommunities(const Communities& start) {
  // If few clusters were merged, the graph may have more than the start can
  // show.
  if (4 * start.count() > 3 * kStartClusters || start.modularity < 0.01)
    return false;
  // A community that keeps most of its weight may be several that the leading
  // vectors do not tell apart. Moves from singletons work well in such a part.
  constexpr double kMostKept = 0.55;
  const Vector volumes =
      (start.flows.rowwise().sum() + start.flows.colwise().sum().transpose()) /
      2;
  return (start.flows.diagonal().array() <= kMostKept * volumes.array() ||
          volumes.array() < 0.01)
      .all();
}

Demand SpectralStartDemand(const Store& store, const ClusterOptions& options) {
  return Then(
      SvdDemand(store, store.column_side(), ModularitySvd(store, options)),
      {.width = kStartClusters,
       .order = kStartClusters,
       .tall_bytes = TallMatrix::BytesFor(store.vertices(), kStartClusters) +
                     TallVector<double>::BytesFor(store.vertices()) +
                     VertexVectorBytes(store, 2),
       .passes = 1 + kMostBrimSteps});
}

}  // namespace weft
