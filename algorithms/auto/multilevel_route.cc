// The route of `auto` for sparse graphs and for large k: coarsen to fine
// communities, cluster the coarse graph, and refine on the folded one.

#include <algorithm>

#include "algorithms/auto/agree.h"
#include "algorithms/auto/ladder.h"
#include "algorithms/auto/node_clusters.h"
#include "algorithms/auto/refine.h"
#include "algorithms/auto/route.h"
#include "algorithms/auto/top_up.h"
#include "algorithms/labels.h"
#include "algorithms/points/sample.h"
#include "engine/dense.h"
#include "engine/level_embedding.h"
#include "engine/rows.h"

namespace weft {
namespace {

// Up to this k, and up to so many communities, the coarse graph is clustered by
// its eigenvectors. Beyond, its largest communities are the clusters.
constexpr size_t kMostEmbeddedClusters = 64;
constexpr size_t kMostEmbeddedNodes = size_t{1} << 16;

// A score that rests on two or three edges is noisy, so it must triple to move
// a vertex of a warm start.
constexpr float kSparseInertia = 2;

// At this resolution, even a tight cluster of the mean size falls into several
// communities.
double FineResolution(size_t k) { return 2 * static_cast<double>(k); }

size_t CoarseDimensions(size_t k) { return 3 * k; }
size_t CoarseSampleSize(size_t k) { return std::max<size_t>(4096, 128 * k); }

// A model by labels cannot give a cluster that owns no vertex of the other
// side. So if the graph and that side are small, the model has a score for each
// of its vertices and clusters.
bool HasModelOfScores(const Store& store, Side side, size_t k) {
  constexpr size_t kMostClusters = 512;
  constexpr size_t kMostVerticesPerCluster = 128;
  constexpr uint64_t kMostScores = uint64_t{1} << 23;
  return k <= kMostClusters &&
         store.vertices(Other(side)) <= kMostVerticesPerCluster * k &&
         store.vertices() * k <= kMostScores;
}

class MultilevelClustering {
 public:
  MultilevelClustering(const ClusterOptions& options, Weighting weighting,
                       Multilevel& multilevel, NodeClusters& clusters)
      : engine_(multilevel.workers().engine()),
        options_(options),
        weighting_(weighting),
        multilevel_(multilevel),
        clusters_(clusters) {}

  absl::StatusOr<Clustering> FromCommunities(CommunityLadder& ladder,
                                             size_t k) {
    engine_.BeginPhase("gather");
    // Each pair is a cluster of its own.
    const size_t wanted = k - multilevel_.pairs();
    const bool may_embed = k <= kMostEmbeddedClusters;
    WEFT_RETURN_IF_ERROR(ladder.StartAt(FineResolution(k)));
    WEFT_RETURN_IF_ERROR(
        ladder.Descend(wanted, may_embed ? kMostEmbeddedNodes : wanted));
    const size_t nodes = ladder.graph().size();
    const bool embeds = may_embed && wanted > 1 && nodes > wanted &&
                        nodes <= kMostEmbeddedNodes;
    WEFT_ASSIGN_OR_RETURN(const size_t found,
                          embeds ? ByEigenvectors(ladder.graph(), wanted)
                                 : AroundLargest(ladder, wanted));
    WEFT_RETURN_IF_ERROR(ladder.ProjectGroups());
    WEFT_ASSIGN_OR_RETURN(Clustering result, Finish(found, k, Refinement()));
    result.findings.parameters.insert(
        result.findings.parameters.end(),
        {{"communities", nodes}, {"resolution", ladder.resolution()}});
    return result;
  }

  // Nothing if the graph has a pair, or fewer nodes than clusters.
  absl::StatusOr<std::optional<Clustering>> FromEarlier(const Start& start) {
    const LevelGraph& graph = multilevel_.folded().graph;
    if (multilevel_.pairs() > 0 || start.k > std::min(options_.k, graph.size()))
      return std::nullopt;
    WEFT_RETURN_IF_ERROR(multilevel_.GroupByLabels(start.Sides(options_.side)));
    WEFT_RETURN_IF_ERROR(SpreadOver(graph, start.k, /*resolution=*/1));
    if (!start.is_final())
      return Finish(start.k, options_.k,
                    RefinementAfter(start.drift, kSparseInertia));
    PerSide<Labels> labels;
    for (const Side side : kSides) {
      WEFT_ASSIGN_OR_RETURN(
          labels[side], CopyLabels(engine_, *start.Sides(options_.side)[side]));
    }
    return WithModel(std::move(labels), start.k, options_.k);
  }

 private:
  // Each of these two labels the communities in the partition's `group`, and
  // returns the number of clusters.
  absl::StatusOr<size_t> ByEigenvectors(const LevelGraph& graph, size_t k) {
    WEFT_ASSIGN_OR_RETURN(
        TallEigenpairs pairs,
        EmbedLevel(multilevel_.workers(), graph,
                   {.rank = CoarseDimensions(k), .leading = k}, options_.seed));
    TallMatrix& x = pairs.vectors;
    WEFT_RETURN_IF_ERROR(
        TimesInPlace(engine_, x, pairs.values.cwiseMax(1e-3).asDiagonal()));
    WEFT_RETURN_IF_ERROR(NormaliseRows(engine_, x));
    WEFT_ASSIGN_OR_RETURN(const auto volumes,
                          MapToVector(
                              engine_,
                              [](const Node& node) {
                                return double{node.volume.left} +
                                       node.volume.right;
                              },
                              graph.nodes()));
    WEFT_ASSIGN_OR_RETURN(
        const TallMatrix sample,
        SampleRowsByWeight(engine_, x, volumes, CoarseSampleSize(k)));
    WEFT_ASSIGN_OR_RETURN(Labels labels, Labels::Create(engine_, graph.size()));
    WEFT_RETURN_IF_ERROR(
        Agree(engine_, x, sample, k, Candidates, options_.seed, labels));
    WEFT_RETURN_IF_ERROR(
        labels.Get(0, multilevel_.partition().group.first(graph.size())));
    return k;
  }

  absl::StatusOr<size_t> AroundLargest(CommunityLadder& ladder, size_t k) {
    WEFT_ASSIGN_OR_RETURN(const size_t found, ladder.RankLargest(k));
    WEFT_RETURN_IF_ERROR(
        SpreadOver(ladder.graph(), found, ladder.resolution()));
    return found;
  }

  // Gives a cluster to each node that has none. A component in which no node
  // has one joins the last, which is the least.
  absl::Status SpreadOver(const LevelGraph& graph, size_t k,
                          double resolution) {
    WEFT_RETURN_IF_ERROR(
        clusters_.Spread(graph, k, resolution, Random(options_.seed)).status());
    std::ranges::replace(multilevel_.partition().group.first(graph.size()),
                         kNoCluster, static_cast<int32_t>(k - 1));
    return absl::OkStatus();
  }

  // The folded graph's nodes are in `found` clusters.
  absl::StatusOr<Clustering> Finish(size_t found, size_t k,
                                    Refinement refinement) {
    engine_.BeginPhase("refine");
    WEFT_RETURN_IF_ERROR(
        clusters_.Refine(found, refinement, Random(options_.seed)));
    WEFT_ASSIGN_OR_RETURN(PerSide<Labels> labels,
                          multilevel_.UnfoldGroups(found));
    WEFT_RETURN_IF_ERROR(TopUp(engine_, k, labels[options_.side]));
    return WithModel(std::move(labels), found, k);
  }

  absl::StatusOr<Clustering> WithModel(PerSide<Labels> labels, size_t found,
                                       size_t k) {
    Clustering result = {.k = k, .labels = std::move(labels)};
    if (options_.profile &&
        !HasModelOfScores(engine_.store(), options_.side, k)) {
      WEFT_ASSIGN_OR_RETURN(
          result.model,
          ModelByLabels(result.labels[Other(options_.side)], found, k));
    }
    return result;
  }

  // It gives a vertex the cluster that raises the modularity most.
  absl::StatusOr<Model> ModelByLabels(const Labels& labels, size_t found,
                                      size_t k) {
    Model model = {.scoring = {Matrix(0, k), Vector::Zero(Eigen::Index(k))},
                   .weighting = weighting_};
    for (Eigen::Index c = 0; c < Eigen::Index(found); ++c)
      model.scoring.bias[c] -=
          VolumeOn(Other(options_.side), multilevel_.partition().volumes[c]) /
          multilevel_.folded().total_weight;
    WEFT_ASSIGN_OR_RETURN(model.labels, CopyLabels(engine_, labels));
    return model;
  }

  Engine& engine_;
  const ClusterOptions& options_;
  const Weighting weighting_;
  Multilevel& multilevel_;
  NodeClusters& clusters_;
};

absl::StatusOr<std::vector<Clustering>> FindClusters(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, const Start& start) {
  const double resolution = FineResolution(ks.back());
  engine.BeginPhase("fold", 2);
  // Or a few heavy edges would be all that the modularity sees.
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(
      Multilevel multilevel,
      Multilevel::Create(engine, resolution, members, weighting));
  WEFT_ASSIGN_OR_RETURN(
      NodeClusters clusters,
      NodeClusters::Create(multilevel, options.side, options.k));
  MultilevelClustering clustering(options, weighting, multilevel, clusters);
  std::vector<Clustering> results;
  if (start.k > 0) {
    WEFT_ASSIGN_OR_RETURN(std::optional<Clustering> warm,
                          clustering.FromEarlier(start));
    if (warm) {
      results.push_back(std::move(*warm));
      return results;
    }
  }
  engine.BeginPhase("leiden");
  WEFT_ASSIGN_OR_RETURN(CommunityLadder ladder,
                        CommunityLadder::Create(multilevel, options.side,
                                                resolution, options.seed));
  for (const size_t k : ks) {
    WEFT_ASSIGN_OR_RETURN(results.emplace_back(),
                          clustering.FromCommunities(ladder, k));
  }
  if (start.k > 0)
    results.front().findings.why_afresh =
        "k is so large that single edges or vertices are clusters";
  return results;
}

absl::StatusOr<std::vector<Clustering>> RunMultilevel(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, const Start& start) {
  WEFT_ASSIGN_OR_RETURN(std::vector<Clustering> results,
                        FindClusters(engine, options, ks, members, start));
  for (Clustering& result : results) {
    if (!options.profile || !result.model.empty()) continue;
    WEFT_ASSIGN_OR_RETURN(result.model,
                          ModelOfLikelihood(engine, options.side, result.k,
                                            result.labels[options.side]));
  }
  return results;
}

absl::StatusOr<Demand> MultilevelDemand(const Store& store,
                                        const ClusterOptions& options) {
  const size_t k = options.k;
  WEFT_ASSIGN_OR_RETURN(const uint64_t own, CountNodes(store, options.side));
  WEFT_ASSIGN_OR_RETURN(const uint64_t opposite,
                        CountNodes(store, Other(options.side)));
  const uint64_t nodes = own + opposite;
  // Each cluster has a few numbers in the refinement and in the model.
  constexpr uint64_t kBytesPerCluster = 80;
  Demand demand = {.tall_bytes = Multilevel::TallBytesFor(store, nodes),
                   .passes = 2,
                   .other_bytes = k * kBytesPerCluster,
                   .held_bytes = Multilevel::LeastBytes(nodes) +
                                 NodeClusters::BytesFor(opposite, k)};
  if (options.profile && HasModelOfScores(store, options.side, k))
    demand = Then(demand, RefinementDemand(store, k, /*rounds=*/1));
  if (k > kMostEmbeddedClusters) return demand;
  return Then(demand,
              Then(EmbedLevelDemand(std::min(nodes, kMostEmbeddedNodes),
                                    CoarseDimensions(k)),
                   AgreeDemand(CoarseSampleSize(k), CoarseDimensions(k), k)));
}

}  // namespace

const Route kMultilevelRoute = {"multilevel", MultilevelDemand, RunMultilevel};

}  // namespace weft
