// Coarsens the graph to fine communities, and clusters the coarse graph.

#include <algorithm>

#include "algorithms/auto/agree.h"
#include "algorithms/auto/merger.h"
#include "algorithms/auto/starts.h"
#include "algorithms/points/sample.h"
#include "engine/levels/level_embedding.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// Up to so many communities, and up to kMostAgreedClusters, the coarse graph is
// clustered by its eigenvectors. Beyond, its largest communities are the
// clusters.
size_t MostEmbeddedNodes(bool is_beside_spectral) {
  return is_beside_spectral ? 1 << 13 : 1 << 16;
}

// At this resolution, even a tight cluster of the mean size falls into several
// communities.
double FineResolution(size_t k) { return 2 * static_cast<double>(k); }

size_t CoarseDimensions(size_t k) { return 3 * k; }

// A row of length 1 for each community.
absl::StatusOr<TallMatrix> EmbedCommunities(Multilevel& multilevel,
                                            const LevelGraph& graph, size_t k,
                                            uint64_t seed) {
  Engine& engine = multilevel.workers().engine();
  WEFT_ASSIGN_OR_RETURN(
      TallEigenpairs pairs,
      EmbedLevel(multilevel.workers(), graph,
                 {.rank = CoarseDimensions(k), .leading = k}, seed));
  TallMatrix& x = pairs.vectors;
  WEFT_RETURN_IF_ERROR(
      TimesInPlace(engine, x, pairs.values.cwiseMax(1e-3).asDiagonal()));
  WEFT_RETURN_IF_ERROR(NormaliseRows(engine, x));
  return std::move(x);
}

// Clusters the communities, which are the nodes of `graph`, by their embedding.
absl::StatusOr<NodeLabels> ByEigenvectors(Multilevel& multilevel,
                                          const LevelGraph& graph, size_t k,
                                          uint64_t seed) {
  Engine& engine = multilevel.workers().engine();
  WEFT_ASSIGN_OR_RETURN(const TallMatrix x,
                        EmbedCommunities(multilevel, graph, k, seed));
  WEFT_ASSIGN_OR_RETURN(auto volumes,
                        TallVector<double>::Create(engine, graph.size()));
  TallWriter<double> writer(volumes);
  WEFT_RETURN_IF_ERROR(graph.ScanNodes([&](size_t, const Node& node) {
    writer.Append(double{node.volume.left} + node.volume.right);
  }));
  WEFT_RETURN_IF_ERROR(writer.Finish());
  WEFT_ASSIGN_OR_RETURN(
      const TallMatrix sample,
      SampleRowsByWeight(engine, x, volumes, AgreeSampleSize(k)));
  WEFT_ASSIGN_OR_RETURN(Labels labels, Labels::Create(engine, graph.size()));
  WEFT_RETURN_IF_ERROR(
      Agree(engine, x, {&sample, 1}, {k, seed, /*starts=*/2}, labels));
  WEFT_ASSIGN_OR_RETURN(
      NodeLabels clusters,
      NewNodeArray<int32_t>(multilevel.workers().engine(), graph.size()));
  WEFT_RETURN_IF_ERROR(labels.Get(0, clusters));
  return clusters;
}

absl::StatusOr<Draft> GatherCommunities(Multilevel& multilevel,
                                        CommunityMerger& merger,
                                        const ClusterOptions& options,
                                        bool is_beside_spectral) {
  // Each isolated edge uses up one of the k clusters.
  const size_t wanted = options.k - multilevel.pairs();
  const bool may_embed = options.k <= kMostAgreedClusters;
  WEFT_RETURN_IF_ERROR(merger.StartAt(FineResolution(options.k)));
  WEFT_RETURN_IF_ERROR(merger.Descend(
      wanted, may_embed ? MostEmbeddedNodes(is_beside_spectral) : wanted));
  const size_t nodes = merger.graph().size();
  Draft draft = {.is_multilevel = true,
                 .communities = nodes,
                 .resolution = merger.resolution()};
  const bool embeds = may_embed && wanted > 1 && nodes > wanted &&
                      nodes <= MostEmbeddedNodes(is_beside_spectral);
  CommunityMerger::Clusters clusters;
  if (!embeds) {
    WEFT_ASSIGN_OR_RETURN(clusters, merger.GatherAroundLargest(wanted));
  } else if (is_beside_spectral && multilevel.pairs() == 0) {
    // The consensus will cluster these points, so each community stays apart.
    WEFT_ASSIGN_OR_RETURN(
        draft.points,
        EmbedCommunities(multilevel, merger.graph(), options.k, options.seed));
    WEFT_ASSIGN_OR_RETURN(clusters.labels, multilevel.Singletons(nodes));
    clusters.count = nodes;
  } else {
    WEFT_ASSIGN_OR_RETURN(
        clusters.labels,
        ByEigenvectors(multilevel, merger.graph(), wanted, options.seed));
    clusters.count = wanted;
  }
  WEFT_ASSIGN_OR_RETURN(const NodeLabels of_nodes,
                        merger.Project(std::move(clusters.labels)));
  WEFT_ASSIGN_OR_RETURN(PerSide<Labels> labels,
                        multilevel.Unfold(of_nodes, clusters.count));
  Labels& target = draft.points.rows() > 0 ? draft.community_of : draft.labels;
  target = std::move(labels[options.side]);
  return draft;
}

}  // namespace

absl::StatusOr<std::vector<Draft>> MultilevelDrafts(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, bool is_beside_spectral) {
  const double resolution = FineResolution(options.k);
  engine.BeginPhase("fold", 2);
  // Damp the weights, or a few heavy edges would decide the modularity.
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(
      Multilevel multilevel,
      Multilevel::Create(engine, resolution, members, weighting));
  engine.BeginPhase("leiden");
  WEFT_ASSIGN_OR_RETURN(CommunityMerger merger,
                        CommunityMerger::Create(
                            multilevel, options.side, resolution, options.seed,
                            /*takes_one_cycle=*/is_beside_spectral));
  engine.BeginPhase("gather");
  std::vector<Draft> drafts;
  for (const size_t k : ks) {
    WEFT_ASSIGN_OR_RETURN(
        drafts.emplace_back(),
        GatherCommunities(multilevel, merger, options.WithK(k),
                          is_beside_spectral));
  }
  return drafts;
}

Demand MultilevelDraftsDemand(const Store& store, uint64_t nodes, size_t k,
                              bool is_beside_spectral) {
  const Demand levels = Multilevel::DemandFor(store, nodes);
  if (k > kMostAgreedClusters) return levels;
  const size_t embedded =
      std::min(nodes, MostEmbeddedNodes(is_beside_spectral));
  return Beside(levels, Then(EmbedLevelDemand(embedded, CoarseDimensions(k)),
                             AgreeDemand(1, CoarseDimensions(k), k)));
}

}  // namespace weft
