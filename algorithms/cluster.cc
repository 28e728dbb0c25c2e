#include "algorithms/cluster.h"

#include <algorithm>

#include "algorithms/components.h"
#include "algorithms/labels.h"
#include "algorithms/methods.h"
#include "algorithms/quality/structure.h"
#include "engine/svd.h"

namespace weft {
namespace {

// Labels, degrees, scales and the like.
constexpr uint64_t kVectorBytesPerVertex = 24;

// The memory that the steps after the method take for each cluster, outside the
// ledger: sizes, numbers and the summary, and the matching with earlier
// clusters.
uint64_t BookkeepingBytes(size_t clusters, size_t previous_k) {
  return previous_k == 0 ? clusters * 96 : std::max(clusters, previous_k) * 256;
}

// The most clusters that the method can return, or 0 if only the graph limits
// them.
size_t MostClusters(const Method& method, const ClusterOptions& options) {
  return options.k == 0 && method.use_of_k == UseOfK::kLimit
             ? method.most_without_k(options)
             : options.k;
}

// The answer when the graph falls into k or more large components.
absl::StatusOr<Clustering> OfComponents(Engine& engine,
                                        const ClusterOptions& options,
                                        PerSide<Labels> labels) {
  Clustering result = {.k = options.k, .labels = std::move(labels)};
  if (!options.profile) return result;
  WEFT_ASSIGN_OR_RETURN(
      result.model, ModelOfLabels(engine, result.labels[Other(options.side)],
                                  Vector::Zero(Eigen::Index(options.k))));
  return result;
}

Demand OfComponentsDemand(const Store& store, const ClusterOptions& options) {
  const size_t k = options.k;
  return {
      .width = k,
      .order = k,
      .tall_bytes = options.profile ? store.vertices() * k * sizeof(float) : 0};
}

absl::StatusOr<Clustering> RunMethod(Engine& engine, const Method& method,
                                     const ClusterOptions& options,
                                     const Previous* previous) {
  const size_t most = MostClusters(method, options);
  const auto warm_start = [&](const Labels* members) {
    return previous != nullptr
               ? WarmStart(engine, *previous, members, options.k, most)
               : Start();
  };
  if (!method.sets_small_components_aside) {
    WEFT_ASSIGN_OR_RETURN(const Start start, warm_start(nullptr));
    return method.run(engine, options, {}, start);
  }
  engine.BeginPhase("components");
  WEFT_ASSIGN_OR_RETURN(Components components,
                        SurveyComponents(engine, options.side, most,
                                         /*k_is_given=*/options.k > 0));
  if (components.are_the_clusters)
    return OfComponents(engine, options, std::move(components.labels));
  WEFT_ASSIGN_OR_RETURN(const Start start,
                        warm_start(&components.labels[options.side]));
  return method.run(engine, options, components.labels, start);
}

// Gives cluster c, as it is numbered now, the number `numbers[c]`.
absl::Status ApplyNumbers(Engine& engine, const std::vector<int32_t>& numbers,
                          ClusterRun& run) {
  const Numbering step = {numbers};
  for (std::vector<int32_t>* known :
       {&run.numbering.numbers, &run.clustering.model.numbers}) {
    if (known->empty()) {
      *known = numbers;
    } else {
      std::ranges::transform(*known, known->begin(), std::cref(step));
    }
  }
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(
        Renumber(engine, run.clustering.labels[side], numbers));
  return absl::OkStatus();
}

absl::Status Number(Engine& engine, Side side, const Previous* previous,
                    ClusterRun& run) {
  const Labels& labels = run.clustering.labels[side];
  const size_t k = run.clustering.k;
  WEFT_ASSIGN_OR_RETURN(const auto sizes, ClusterSizes(engine, labels, k));
  WEFT_RETURN_IF_ERROR(ApplyNumbers(engine, NumbersBySize(sizes), run));
  if (previous == nullptr) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(Comparison comparison,
                        Compare(engine, *previous, labels, k));
  run.changes = std::move(comparison.changes);
  return ApplyNumbers(engine, comparison.numbers, run);
}

}  // namespace

absl::StatusOr<Plan> PlanClustering(Workspace& workspace, const Store& store,
                                    const ClusterOptions& options,
                                    size_t previous_k) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options));
  if (const uint64_t vertices = store.vertices(options.side);
      options.k > vertices && method->use_of_k != UseOfK::kKeepsBest) {
    return UsageError("-k is %d, but the %s side has only %s", options.k,
                      SideName(options.side),
                      Counted(vertices, "vertex", "vertices"));
  }
  const size_t numbers =
      std::max({options.k, previous_k,
                std::min(MostClusters(*method, options),
                         store.vertices(store.column_side()))});
  Demand demand = method->demand(store, options);
  if (method->sets_small_components_aside &&
      store.manifest().components >= options.k)
    demand = Then(demand, OfComponentsDemand(store, options));
  if (options.profile)
    demand = Then(demand, DescriptionDemand(store, method->portrait, numbers));
  for (const Side side : kSides) {
    if (options.confidence && (side == options.side || options.profile))
      demand = Then(demand, method->confidence->demand(store, numbers));
  }
  if (method->use_of_k == UseOfK::kRefused) {
    // Each component is one cluster at least.
    const uint64_t fewest = store.manifest().components;
    demand = Then(demand, {.held_bytes = BookkeepingBytes(fewest, previous_k) +
                                         fewest * kStructureBytesPerCluster});
  }
  demand.tall_bytes += store.vertices() * kVectorBytesPerVertex;
  return MakePlan(workspace, store, demand);
}

absl::StatusOr<ClusterRun> Cluster(Engine& engine,
                                   const ClusterOptions& options,
                                   const Previous* previous) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options));
  ClusterRun run;
  WEFT_ASSIGN_OR_RETURN(run.clustering,
                        RunMethod(engine, *method, options, previous));
  engine.ReleaseHeldMemory();
  WarnIfUnconverged(engine);
  const size_t k = run.clustering.k;
  const uint64_t bytes =
      BookkeepingBytes(k, previous != nullptr ? previous->k : 0);
  MemoryLedger& ledger = engine.workspace().ledger();
  const std::string purpose = Counted(k, "cluster");
  WEFT_RETURN_IF_ERROR(ledger.Require(
      bytes + (options.profile ? k * kStructureBytesPerCluster : 0), purpose));
  WEFT_ASSIGN_OR_RETURN(run.bookkeeping, ledger.Reserve(bytes, purpose));
  WEFT_RETURN_IF_ERROR(Number(engine, options.side, previous, run));
  if (options.profile) {
    WEFT_ASSIGN_OR_RETURN(
        run.description,
        Describe(engine, *method, options.side, run.numbering, run.clustering));
  }
  for (const Side side : kSides) {
    if (!options.confidence || (side != options.side && !options.profile))
      continue;
    WEFT_ASSIGN_OR_RETURN(
        run.confidence[side],
        method->confidence->measure(engine, side, run.clustering.labels,
                                    run.numbering));
  }
  return run;
}

}  // namespace weft
