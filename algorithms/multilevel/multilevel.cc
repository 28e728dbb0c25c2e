#include "algorithms/multilevel/multilevel.h"

#include "algorithms/multilevel/refinement.h"
#include "engine/levels/aggregate.h"
#include "engine/tall/rows.h"

namespace weft {

Demand Multilevel::DemandFor(const Store& store, uint64_t nodes) {
  // A level has an arc at each end of an edge, and its nodes' parents.
  const uint64_t level =
      LevelGraph::MostBytes(nodes, 2 * store.manifest().edges) +
      Labels::BytesFor(nodes);
  // Packed, all levels together take about so much. Two cycles sweep or sort
  // them about so many times.
  const uint64_t packed = level / 2;
  constexpr uint64_t kTypicalReadings = 14;
  // The first level and two coarse ones exist at one time.
  return {.tall_bytes = 3 * level,
          .passes = 2,
          .reserved_bytes = LevelWorkers::LeastBytes(nodes),
          .traffic = {packed, kTypicalReadings * packed}};
}

absl::StatusOr<Multilevel> Multilevel::Create(Engine& engine, double resolution,
                                              const PerSide<Labels>& members,
                                              Weighting weighting) {
  WEFT_ASSIGN_OR_RETURN(FoldedGraph folded, Fold(engine, members, weighting));
  return FromLevel(engine, std::move(folded), resolution);
}

absl::StatusOr<Multilevel> Multilevel::FromLevel(Engine& engine,
                                                 FoldedGraph folded,
                                                 double resolution) {
  WEFT_ASSIGN_OR_RETURN(LevelWorkers workers,
                        LevelWorkers::Create(engine, folded.graph.size()));
  Multilevel multilevel(std::move(workers), std::move(folded));
  multilevel.set_resolution(resolution);
  return multilevel;
}

void Multilevel::set_resolution(double resolution) {
  resolution_ = resolution * kTowardsMerging;
}

absl::StatusOr<Hierarchy> Multilevel::Cycle(const LevelGraph& first,
                                            NodeLabels communities,
                                            Random random, double inertia) {
  Hierarchy found;
  LevelGraph coarse;
  for (const LevelGraph* graph = &first;; graph = &coarse) {
    found.levels.push_back({graph->size(),
                            folded_.Modularity(*graph, resolution_),
                            folded_.Modularity(*graph, 0)});
    WEFT_RETURN_IF_ERROR(MoveAll(*graph, random, {inertia}, communities));
    const auto refine = [&](NodeLabels whole, double resolution) {
      return RefineCommunities(workers_, *graph,
                               {resolution, folded_.total_weight},
                               Random(random.Bits()), std::move(whole));
    };
    WEFT_ASSIGN_OR_RETURN(NodeGroups groups,
                          refine(std::move(communities), resolution_));
    // Inertia can keep nodes together that would not merge. They are merged at
    // resolution 0, or their community would fall apart.
    if (groups.count() == graph->size() && inertia > 0) {
      groups.of_node = {};
      WEFT_ASSIGN_OR_RETURN(groups, refine(std::move(groups.communities), 0));
    }
    workers_.engine().workspace().progress().Advance(graph->arc_count());
    // If no two nodes merged, each node is better as a community of its own.
    if (groups.count() == graph->size()) return found;

    WEFT_ASSIGN_OR_RETURN(
        Contraction next,
        ContractGroups(*graph, groups.of_node, groups.count()));
    found.parents.push_back(std::move(next.parents));
    coarse = std::move(next.graph);
    communities = std::move(groups.communities);
  }
}

absl::StatusOr<Hierarchy> Multilevel::FromSingletons(const LevelGraph& graph,
                                                     Random random) {
  WEFT_ASSIGN_OR_RETURN(NodeLabels communities, Singletons(graph.size()));
  return Cycle(graph, std::move(communities), random);
}

absl::StatusOr<Hierarchy> Multilevel::From(const Hierarchy& earlier,
                                           Random random) {
  WEFT_ASSIGN_OR_RETURN(NodeLabels communities, CommunitiesOf(earlier));
  return Cycle(folded_.graph, std::move(communities), random);
}

absl::StatusOr<Hierarchy> Multilevel::From(const PerSide<const Labels*>& labels,
                                           size_t k, Random random,
                                           double inertia) {
  WEFT_ASSIGN_OR_RETURN(NodeLabels given, LabelsOfNodes(labels));
  // The nodes without a label choose first. Otherwise the others would see only
  // lone neighbours, and leave their communities for them.
  WEFT_ASSIGN_OR_RETURN(
      NodeSet unlabelled,
      NodeSet::Create(workers_.engine(), given.size(), /*has_all=*/false));
  for (size_t node = 0; node < given.size(); ++node) {
    if (given[node] == kNoCluster) unlabelled.Add(node);
  }
  WEFT_ASSIGN_OR_RETURN(NodeLabels communities,
                        AsCommunities(std::move(given), k));
  WEFT_RETURN_IF_ERROR(MoveNodes(
      workers_, folded_.graph, RuleWith({inertia, /*exempts_singletons=*/true}),
      Random(random.Bits()), std::move(unlabelled), communities));
  return Cycle(folded_.graph, std::move(communities), random, inertia);
}

absl::StatusOr<NodeLabels> Multilevel::Polish(const Hierarchy& hierarchy,
                                              Random random) {
  WEFT_ASSIGN_OR_RETURN(NodeLabels communities, CommunitiesOf(hierarchy));
  WEFT_RETURN_IF_ERROR(MoveAll(folded_.graph, random, {}, communities));
  return communities;
}

MoveRule Multilevel::RuleWith(Inertia inertia) const {
  return {{resolution_, folded_.total_weight},
          least_sweep_gain_ * folded_.total_weight,
          inertia};
}

absl::Status Multilevel::MoveAll(const LevelGraph& graph, Random& random,
                                 Inertia inertia,
                                 std::span<int32_t> communities) {
  WEFT_ASSIGN_OR_RETURN(
      NodeSet all,
      NodeSet::Create(workers_.engine(), graph.size(), /*has_all=*/true));
  return MoveNodes(workers_, graph, RuleWith(inertia), Random(random.Bits()),
                   std::move(all), communities);
}

absl::StatusOr<Contraction> Multilevel::Contract(const LevelGraph& graph,
                                                 const Hierarchy& hierarchy) {
  WEFT_ASSIGN_OR_RETURN(const NodeLabels groups,
                        Ancestors(hierarchy, hierarchy.parents.size()));
  return ContractGroups(graph, groups, hierarchy.levels.back().nodes);
}

absl::StatusOr<Contraction> Multilevel::ContractGroups(
    const LevelGraph& graph, std::span<const int32_t> groups, size_t count) {
  Contraction result;
  WEFT_ASSIGN_OR_RETURN(result.parents,
                        Labels::Create(workers_.engine(), groups.size()));
  WEFT_RETURN_IF_ERROR(MapRows(
      workers_.engine(),
      [&](size_t node, int32_t& parent) { parent = groups[node]; },
      result.parents));
  WEFT_ASSIGN_OR_RETURN(result.graph,
                        Aggregate(workers_, graph, groups, count));
  return result;
}

absl::StatusOr<NodeLabels> Multilevel::Singletons(size_t nodes) {
  WEFT_ASSIGN_OR_RETURN(NodeLabels labels,
                        NewNodeArray<int32_t>(workers_.engine(), nodes));
  ForEachNode(workers_.engine(), nodes,
              [&](int32_t node) { labels[node] = node; });
  return labels;
}

absl::StatusOr<NodeLabels> Multilevel::Project(NodeLabels labels,
                                               const Labels& parents) {
  WEFT_ASSIGN_OR_RETURN(
      NodeLabels finer,
      NewNodeArray<int32_t>(workers_.engine(), parents.rows()));
  WEFT_RETURN_IF_ERROR(MapRows(
      workers_.engine(),
      [&](size_t node, int32_t parent) { finer[node] = labels[parent]; },
      parents));
  return finer;
}

absl::StatusOr<NodeLabels> Multilevel::Ancestors(const Hierarchy& hierarchy,
                                                 size_t level) {
  WEFT_ASSIGN_OR_RETURN(NodeLabels labels,
                        Singletons(hierarchy.levels[level].nodes));
  while (level-- > 0) {
    WEFT_ASSIGN_OR_RETURN(labels,
                          Project(std::move(labels), hierarchy.parents[level]));
  }
  return labels;
}

absl::StatusOr<NodeLabels> Multilevel::LabelsOfNodes(
    const PerSide<const Labels*>& labels) {
  WEFT_ASSIGN_OR_RETURN(
      NodeLabels of_nodes,
      NewNodeArray<int32_t>(workers_.engine(), folded_.graph.size()));
  std::ranges::fill(of_nodes, kNoCluster);
  for (const Side side : kSides) {
    if (labels[side] == nullptr) continue;
    WEFT_RETURN_IF_ERROR(ScanRows(
        workers_.engine(),
        [&](size_t, size_t owner, int32_t label) {
          if (owner < of_nodes.size() && label != kNoCluster)
            of_nodes[owner] = label;
        },
        std::as_const(folded_.owners[side]), *labels[side]));
  }
  return of_nodes;
}

absl::StatusOr<NodeLabels> Multilevel::AsCommunities(NodeLabels labels,
                                                     size_t count) {
  WEFT_ASSIGN_OR_RETURN(const NodeLabels founders,
                        NewNodeArray<int32_t>(workers_.engine(), count));
  Engine& engine = workers_.engine();
  ForEachNode(engine, count,
              [&](int32_t label) { founders[label] = INT32_MAX; });
  ForEachNode(engine, labels.size(), [&](int32_t node) {
    if (labels[node] != kNoCluster) LowerTo(founders[labels[node]], node);
  });
  ForEachNode(engine, labels.size(), [&](int32_t node) {
    labels[node] = labels[node] == kNoCluster ? node : founders[labels[node]];
  });
  return labels;
}

absl::StatusOr<NodeLabels> Multilevel::CommunitiesOf(
    const Hierarchy& hierarchy) {
  WEFT_ASSIGN_OR_RETURN(NodeLabels labels,
                        Ancestors(hierarchy, hierarchy.parents.size()));
  return AsCommunities(std::move(labels), hierarchy.levels.back().nodes);
}

absl::StatusOr<PerSide<Labels>> Multilevel::Unfold(const Hierarchy& hierarchy,
                                                   size_t level) {
  WEFT_ASSIGN_OR_RETURN(const NodeLabels labels, Ancestors(hierarchy, level));
  return Unfold(labels, hierarchy.levels[level].nodes);
}

absl::StatusOr<VertexPartition> Multilevel::CommunitiesOfVertices(
    const Hierarchy& hierarchy) {
  VertexPartition communities = {.k = hierarchy.levels.back().nodes + pairs()};
  WEFT_ASSIGN_OR_RETURN(communities.labels,
                        Unfold(hierarchy, hierarchy.parents.size()));
  return communities;
}

absl::StatusOr<PerSide<Labels>> Multilevel::Unfold(
    std::span<const int32_t> labels, size_t count) {
  const auto nodes = static_cast<int32_t>(folded_.graph.size());
  const auto first_pair = static_cast<int32_t>(count);
  PerSide<Labels> of_vertices;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        of_vertices[side],
        MapToVector(
            workers_.engine(),
            [&](int32_t owner) {
              if (owner == FoldedGraph::kLeftOut) return kNoCluster;
              return owner < nodes ? labels[owner] : owner - nodes + first_pair;
            },
            folded_.owners[side]));
  }
  return of_vertices;
}

}  // namespace weft
