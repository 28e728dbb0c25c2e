#include "algorithms/cluster.h"

#include "algorithms/components.h"
#include "algorithms/labels.h"
#include "algorithms/methods.h"
#include "algorithms/profile.h"

namespace weft {
namespace {

// Labels, degrees, scales and the like.
constexpr uint64_t kVectorBytesPerVertex = 24;

absl::StatusOr<Clustering> RunMethod(Engine& engine,
                                     const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options));
  engine.BeginPhase("components");
  WEFT_ASSIGN_OR_RETURN(Components components,
                        SurveyComponents(engine, options.side, options.k));
  if (components.are_the_clusters)
    return Clustering{.k = options.k, .labels = std::move(components.labels)};
  return method->run(engine, options, components.labels);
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
  if (options.profile) {
    demand.tall_bytes =
        std::max(demand.tall_bytes, vertices * options.k * sizeof(float));
    ++demand.passes;
  }
  demand.tall_bytes += vertices * kVectorBytesPerVertex;
  return MakePlan(workspace, store, demand);
}

absl::StatusOr<Clustering> Cluster(Engine& engine,
                                   const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(Clustering clustering, RunMethod(engine, options));
  WEFT_ASSIGN_OR_RETURN(
      const auto sizes,
      ClusterSizes(engine, clustering.labels[options.side], clustering.k));
  const std::vector<int32_t> numbers = NumbersBySize(sizes);
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(Renumber(engine, clustering.labels[side], numbers));
  if (options.profile)
    WEFT_RETURN_IF_ERROR(Profile(engine, options.side, clustering));
  return clustering;
}

}  // namespace weft
