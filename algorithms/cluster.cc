#include "algorithms/cluster.h"

#include "algorithms/auto/refine.h"
#include "algorithms/components.h"
#include "algorithms/labels.h"
#include "algorithms/methods.h"
#include "algorithms/profile.h"
#include "engine/rows.h"

namespace weft {
namespace {

// Labels, degrees, scales and the like.
constexpr uint64_t kVectorBytesPerVertex = 24;

absl::StatusOr<Clustering> RunMethod(Engine& engine,
                                     const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options));
  engine.BeginPhase("components");
  WEFT_ASSIGN_OR_RETURN(
      Components components,
      SurveyComponents(engine, options.side, MostClusters(options),
                       /*k_is_given=*/options.k > 0));
  if (components.are_the_clusters)
    return Clustering{.k = options.k, .labels = std::move(components.labels)};
  return method->run(engine, options, components.labels);
}

absl::Status NumberBySize(Engine& engine, Side side, Clustering& clustering) {
  WEFT_ASSIGN_OR_RETURN(
      const auto sizes,
      ClusterSizes(engine, clustering.labels[side], clustering.k));
  const std::vector<int32_t> numbers = NumbersBySize(sizes);
  for (const Side each : kSides)
    WEFT_RETURN_IF_ERROR(Renumber(engine, clustering.labels[each], numbers));
  for (TreeNode& node : clustering.tree) {
    if (node.cluster != kNoCluster) node.cluster = numbers[node.cluster];
  }
  std::vector<float> before;
  return ScanRows(
      engine,
      [&](size_t, std::span<float> row) {
        before.assign(row.begin(), row.end());
        for (size_t c = 0; c < row.size(); ++c) row[numbers[c]] = before[c];
      },
      clustering.memberships);
}

}  // namespace

absl::StatusOr<Plan> PlanClustering(Workspace& workspace, const Store& store,
                                    const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options));
  if (const uint64_t vertices = store.vertices(options.side);
      options.k > vertices) {
    return UsageError("-k is %d, but the %s side has only %s", options.k,
                      SideName(options.side),
                      Counted(vertices, "vertex", "vertices"));
  }
  Demand demand = method->demand(store, options);
  const uint64_t vertices =
      store.vertices(Side::kLeft) + store.vertices(Side::kRight);
  const size_t k = std::max(
      options.k,
      std::min(MostClusters(options), store.vertices(store.column_side())));
  const size_t final_width = options.confidence ? 2 * k : k;
  demand.width = std::max(demand.width, final_width);
  demand.order = std::max(demand.order, k);
  if (options.profile || options.confidence)
    demand.tall_bytes = std::max(demand.tall_bytes,
                                 vertices * (final_width + k) * sizeof(float));
  demand.tall_bytes += vertices * kVectorBytesPerVertex;
  demand.passes += (options.profile ? 1 : 0) + (!options.confidence ? 0
                                                : options.profile   ? 4
                                                                    : 2);
  return MakePlan(workspace, store, demand);
}

absl::StatusOr<Clustering> Cluster(Engine& engine,
                                   const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(Clustering clustering, RunMethod(engine, options));
  WEFT_RETURN_IF_ERROR(NumberBySize(engine, options.side, clustering));
  if (options.profile)
    WEFT_RETURN_IF_ERROR(Profile(engine, options.side, clustering));
  for (const Side side : kSides) {
    if (!options.confidence || (side != options.side && !options.profile))
      continue;
    engine.BeginPhase("confidence", 2);
    WEFT_ASSIGN_OR_RETURN(
        clustering.confidence[side],
        Confidence(engine, side, clustering.k, clustering.labels[side]));
  }
  return clustering;
}

}  // namespace weft
