#include "algorithms/cluster.h"

#include <numeric>

#include "algorithms/auto/refine.h"
#include "algorithms/components.h"
#include "algorithms/labels.h"
#include "algorithms/methods.h"
#include "algorithms/picture.h"
#include "algorithms/profile.h"
#include "engine/rows.h"
#include "io/store/checksum.h"

namespace weft {
namespace {

// Labels, degrees, scales and the like.
constexpr uint64_t kVectorBytesPerVertex = 24;

absl::StatusOr<Clustering> RunMethod(Engine& engine, const Method& method,
                                     const ClusterOptions& options,
                                     const Previous* previous) {
  if (method.is_sparse) return method.run(engine, options, {}, {});
  engine.BeginPhase("components");
  WEFT_ASSIGN_OR_RETURN(
      Components components,
      SurveyComponents(engine, options.side, MostClusters(options),
                       /*k_is_given=*/options.k > 0));
  if (components.are_the_clusters) {
    Clustering result = {.k = options.k,
                         .labels = std::move(components.labels)};
    if (!options.profile) return result;
    WEFT_ASSIGN_OR_RETURN(
        result.model, ModelOfLabels(engine, result.labels[Other(options.side)],
                                    Vector::Zero(Eigen::Index(options.k))));
    return result;
  }
  WEFT_ASSIGN_OR_RETURN(const Start start,
                        previous != nullptr
                            ? WarmStart(engine, options, *previous,
                                        components.labels[options.side])
                            : Start());
  return method.run(engine, options, components.labels, start);
}

// Gives cluster c the number `numbers[c]` wherever it is named.
absl::Status ApplyNumbers(Engine& engine, const std::vector<int32_t>& numbers,
                          Clustering& clustering) {
  if (numbers.empty()) return absl::OkStatus();
  const auto renumber = [&](int32_t& cluster) {
    if (cluster != kNoCluster) cluster = numbers[cluster];
  };
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(Renumber(engine, clustering.labels[side], numbers));
  for (TreeNode& node : clustering.tree) renumber(node.cluster);
  if (clustering.model.numbers.empty()) {
    clustering.model.numbers = numbers;
  } else {
    std::ranges::for_each(clustering.model.numbers, renumber);
  }
  clustering.k = std::ranges::max(numbers) + 1;
  clustering.unused_numbers = clustering.k - numbers.size();
  if (clustering.memberships.rows() == 0) return absl::OkStatus();

  const TallMatrix before = std::move(clustering.memberships);
  WEFT_ASSIGN_OR_RETURN(
      clustering.memberships,
      TallMatrix::Create(engine, before.rows(), clustering.k));
  return MapRows(
      engine,
      [&](size_t, std::span<float> to, std::span<const float> from) {
        for (size_t c = 0; c < from.size(); ++c) to[numbers[c]] = from[c];
      },
      clustering.memberships, before);
}

absl::Status Number(Engine& engine, Side side, const Previous* previous,
                    Clustering& clustering) {
  const Labels& labels = clustering.labels[side];
  WEFT_ASSIGN_OR_RETURN(const auto sizes,
                        ClusterSizes(engine, labels, clustering.k));
  WEFT_RETURN_IF_ERROR(ApplyNumbers(engine, NumbersBySize(sizes), clustering));
  if (previous == nullptr) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(const auto numbers,
                        NumbersAfter(engine, *previous, labels, clustering.k));
  WEFT_RETURN_IF_ERROR(ApplyNumbers(engine, numbers, clustering));
  WEFT_ASSIGN_OR_RETURN(clustering.changes,
                        CountChanges(engine, *previous, labels));
  return absl::OkStatus();
}

void AddToHash(uint64_t& hash, const std::string& text) {
  hash = Checksum(text, hash + 1);
}
template <typename T>
void AddToHash(uint64_t& hash, const T& value) {
  hash = Checksum(ObjectBytes(value), hash + 1);
}
template <typename T>
void AddToHash(uint64_t& hash, const std::optional<T>& value) {
  AddToHash(hash, value.has_value());
  AddToHash(hash, value.value_or(T{}));
}

// In the picture, a vertex of several clusters stands with the first.
absl::Status Describe(Engine& engine, const Method& method, Side side,
                      Clustering& clustering) {
  WEFT_RETURN_IF_ERROR(method.is_sparse ? SparseProfile(engine, clustering)
                                        : Profile(engine, side, clustering));
  const auto first_cluster = [](std::span<const float> row) {
    const auto found = std::ranges::find(row, 1);
    return found == row.end() ? kNoCluster
                              : static_cast<int32_t>(found - row.begin());
  };
  PerSide<Labels> labels;
  for (const Side each : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        labels[each],
        clustering.labels[each].rows() > 0
            ? CopyLabels(engine, clustering.labels[each])
            : MapToVector(engine, first_cluster, clustering.memberships));
  }
  WEFT_ASSIGN_OR_RETURN(clustering.picture,
                        DrawPicture(engine, labels, clustering.k));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Plan> PlanClustering(Workspace& workspace, const Store& store,
                                    const ClusterOptions& options,
                                    size_t previous_k) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options));
  if (const uint64_t vertices = store.vertices(options.side);
      options.k > vertices && !method->is_sparse) {
    return UsageError("-k is %d, but the %s side has only %s", options.k,
                      SideName(options.side),
                      Counted(vertices, "vertex", "vertices"));
  }
  Demand demand = method->demand(store, options);
  const uint64_t vertices =
      store.vertices(Side::kLeft) + store.vertices(Side::kRight);
  const size_t k =
      method->is_sparse
          ? 1
          : std::max(options.k, std::min(MostClusters(options),
                                         store.vertices(store.column_side())));
  const size_t numbers = method->is_sparse ? k : std::max(k, previous_k);
  const size_t final_width = options.confidence ? 2 * numbers : numbers;
  demand.width = std::max(demand.width, final_width);
  demand.order = std::max(demand.order, k);
  if (options.profile || options.confidence)
    demand.tall_bytes = std::max(
        demand.tall_bytes, vertices * (final_width + 2 * k) * sizeof(float));
  demand.tall_bytes += vertices * kVectorBytesPerVertex;
  demand.passes += (options.profile ? 2 : 0);
  if (options.confidence) demand.passes += options.profile ? 4 : 2;
  return MakePlan(workspace, store, demand);
}

absl::StatusOr<Clustering> Cluster(Engine& engine,
                                   const ClusterOptions& options,
                                   const Previous* previous) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, ChooseMethod(options));
  WEFT_ASSIGN_OR_RETURN(Clustering clustering,
                        RunMethod(engine, *method, options, previous));
  WEFT_RETURN_IF_ERROR(Number(engine, options.side, previous, clustering));
  if (options.profile)
    WEFT_RETURN_IF_ERROR(Describe(engine, *method, options.side, clustering));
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

uint64_t OptionsFingerprint(const ClusterOptions& options) {
  // A structured binding stops compiling when a field is added.
  const auto& [method, k, side, seed, profile, confidence, power_iterations,
               alpha, beta, p, q, theta, rank, min_size, max_k, polish, cut,
               max_weight, similarity, mu, parts, centrality, objective] =
      options;
  uint64_t hash = 0;
  const auto add = [&](const auto&... values) {
    (AddToHash(hash, values), ...);
  };
  add(method, k, side, seed, profile, confidence, power_iterations, alpha, beta,
      p, q, theta, rank, min_size, max_k, polish, cut, max_weight, mu, parts,
      centrality, objective);
  for (const Side each : kSides)
    add(similarity[each].kind, similarity[each].epsilon,
        similarity[each].nearest);
  return hash;
}

}  // namespace weft
