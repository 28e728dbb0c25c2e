#include "algorithms/multilevel/multilevel.h"

#include <numeric>

#include "algorithms/multilevel/refinement.h"
#include "engine/levels/aggregate.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// The resolution is lowered by a hair, so that a merge that changes nothing is
// made. Otherwise a complete bipartite graph would stay in singletons.
constexpr double kTowardsMerging = 1 - 1e-5;

}  // namespace

uint64_t Multilevel::LeastBytes(uint64_t nodes) {
  return NodePartition::BytesFor(nodes) + LevelWorkers::kLeastBytes;
}

uint64_t Multilevel::TallBytesFor(const Store& store, uint64_t nodes) {
  // The first level and two coarse ones, with an arc at each end of an edge.
  return 3 * (2 * store.manifest().edges * sizeof(Arc) +
              nodes * (sizeof(Node) + sizeof(int32_t)));
}

absl::StatusOr<Multilevel> Multilevel::Create(Engine& engine, double resolution,
                                              const PerSide<Labels>& members,
                                              Weighting weighting) {
  WEFT_ASSIGN_OR_RETURN(FoldedGraph folded, Fold(engine, members, weighting));
  return On(engine, std::move(folded), resolution);
}

absl::StatusOr<Multilevel> Multilevel::On(Engine& engine, FoldedGraph folded,
                                          double resolution) {
  WEFT_ASSIGN_OR_RETURN(
      NodePartition partition,
      NodePartition::Create(engine.workspace().ledger(), folded.graph.size()));
  WEFT_ASSIGN_OR_RETURN(LevelWorkers workers, LevelWorkers::Create(engine));
  Multilevel multilevel(std::move(workers), std::move(partition),
                        std::move(folded));
  multilevel.set_resolution(resolution);
  return multilevel;
}

void Multilevel::set_resolution(double resolution) {
  resolution_ = resolution * kTowardsMerging;
}

absl::StatusOr<Hierarchy> Multilevel::FromSingletons(const LevelGraph& graph,
                                                     Random random) {
  std::iota(partition_.community.begin(),
            partition_.community.begin() + graph.size(), 0);
  return Cycle(graph, random);
}

absl::StatusOr<Hierarchy> Multilevel::From(const Hierarchy& earlier,
                                           Random random) {
  WEFT_RETURN_IF_ERROR(StartFrom(earlier));
  return Cycle(folded_.graph, random);
}

absl::StatusOr<Hierarchy> Multilevel::From(const PerSide<const Labels*>& labels,
                                           size_t k, Random random,
                                           double inertia) {
  Engine& engine = workers_.engine();
  const size_t nodes = folded_.graph.size();
  WEFT_RETURN_IF_ERROR(GroupByLabels(labels));
  // Only pairs can make the labels outnumber the nodes.
  const size_t room_size = k > nodes ? k : 0;
  WEFT_ASSIGN_OR_RETURN(const auto room, Buffer<uint64_t>::Allocate(
                                             engine.workspace().ledger(),
                                             room_size, "so many clusters"));
  StartFromGroups(k > nodes ? room.first(k) : partition_.volumes.first(k));

  // The nodes without a label choose first. Otherwise the others would see only
  // lone neighbours, and leave their communities for them.
  partition_.visit.Fill(nodes, false);
  for (size_t node = 0; node < nodes; ++node) {
    if (partition_.group[node] == kNoCluster) partition_.visit.Add(node);
  }
  WEFT_RETURN_IF_ERROR(
      Move(folded_.graph, random, {inertia, /*spares_lone=*/true}));
  return Cycle(folded_.graph, random, inertia);
}

absl::Status Multilevel::Polish(const Hierarchy& hierarchy, Random random) {
  WEFT_RETURN_IF_ERROR(StartFrom(hierarchy));
  partition_.visit.Fill(folded_.graph.size(), true);
  return Move(folded_.graph, random);
}

absl::StatusOr<Contraction> Multilevel::Contract(const LevelGraph& graph,
                                                 const Hierarchy& hierarchy) {
  WEFT_RETURN_IF_ERROR(Project(hierarchy, hierarchy.parents.size()));
  return ContractGroups(graph, hierarchy.levels.back().nodes);
}

absl::Status Multilevel::GroupByLabels(const PerSide<const Labels*>& labels) {
  std::ranges::fill(partition_.group, kNoCluster);
  for (const Side side : kSides) {
    if (labels[side] == nullptr) continue;
    WEFT_RETURN_IF_ERROR(ScanRows(
        workers_.engine(),
        [&](size_t, size_t owner, int32_t label) {
          if (owner < folded_.graph.size() && label != kNoCluster)
            partition_.group[owner] = label;
        },
        std::as_const(folded_.owners[side]), *labels[side]));
  }
  return absl::OkStatus();
}

absl::StatusOr<PerSide<Labels>> Multilevel::Unfold(const Hierarchy& hierarchy,
                                                   size_t level) {
  WEFT_RETURN_IF_ERROR(Project(hierarchy, level));
  return UnfoldGroups(hierarchy.levels[level].nodes);
}

absl::StatusOr<PerSide<Labels>> Multilevel::UnfoldGroups(size_t groups) {
  const auto nodes = static_cast<int32_t>(folded_.graph.size());
  const auto first_pair = static_cast<int32_t>(groups);
  PerSide<Labels> labels;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        labels[side], MapToVector(
                          workers_.engine(),
                          [&](int32_t owner) {
                            if (owner == FoldedGraph::kLeftOut)
                              return kNoCluster;
                            return owner < nodes ? partition_.group[owner]
                                                 : owner - nodes + first_pair;
                          },
                          folded_.owners[side]));
  }
  return labels;
}

absl::Status Multilevel::Project(const Hierarchy& hierarchy, size_t level) {
  std::iota(partition_.group.begin(),
            &partition_.group[hierarchy.levels[level].nodes], 0);
  while (level-- > 0)
    WEFT_RETURN_IF_ERROR(ProjectGroups(hierarchy.parents[level]));
  return absl::OkStatus();
}

absl::Status Multilevel::ProjectGroups(const Labels& parents) {
  std::swap(partition_.group, partition_.community);
  return MapRows(
      workers_.engine(),
      [&](size_t node, int32_t parent) {
        partition_.group[node] = partition_.community[parent];
      },
      parents);
}

void Multilevel::StartFromGroups(std::span<uint64_t> founders) {
  constexpr uint64_t kNone = ~uint64_t{0};
  std::ranges::fill(founders, kNone);
  for (size_t node = 0; node < folded_.graph.size(); ++node) {
    const int32_t group = partition_.group[node];
    if (group != kNoCluster && founders[group] == kNone) founders[group] = node;
    partition_.community[node] =
        static_cast<int32_t>(group == kNoCluster ? node : founders[group]);
  }
}

absl::Status Multilevel::StartFrom(const Hierarchy& hierarchy) {
  WEFT_RETURN_IF_ERROR(Project(hierarchy, hierarchy.parents.size()));
  StartFromGroups(partition_.volumes.first(hierarchy.levels.back().nodes));
  return absl::OkStatus();
}

absl::Status Multilevel::Move(const LevelGraph& graph, Random& random,
                              Inertia inertia) {
  return MoveNodes(workers_, graph, {resolution_, folded_.total_weight},
                   least_sweep_gain_ * folded_.total_weight, inertia,
                   Random(random.Bits()), partition_);
}

absl::StatusOr<Hierarchy> Multilevel::Cycle(const LevelGraph& first,
                                            Random random, double inertia) {
  Engine& engine = workers_.engine();
  Hierarchy found;
  LevelGraph coarse;
  for (const LevelGraph* graph = &first;; graph = &coarse) {
    found.levels.push_back({graph->size(),
                            folded_.Modularity(*graph, resolution_),
                            folded_.Modularity(*graph, 0)});
    partition_.visit.Fill(graph->size(), true);
    WEFT_RETURN_IF_ERROR(Move(*graph, random, {inertia}));
    const auto refine = [&](double resolution) {
      return RefineCommunities(workers_, *graph,
                               {resolution, folded_.total_weight},
                               Random(random.Bits()), partition_);
    };
    WEFT_ASSIGN_OR_RETURN(size_t groups, refine(resolution_));
    // Inertia can keep nodes together that would not merge. They are merged at
    // resolution 0, or their community would fall apart.
    if (groups == graph->size() && inertia > 0) {
      WEFT_ASSIGN_OR_RETURN(groups, refine(0));
    }
    engine.workspace().progress().Advance(graph->arc_count());
    // If no two nodes merged, each node is better as a community of its own.
    if (groups == graph->size()) return found;

    WEFT_ASSIGN_OR_RETURN(Contraction next, ContractGroups(*graph, groups));
    found.parents.push_back(std::move(next.parents));
    coarse = std::move(next.graph);
  }
}

absl::StatusOr<Contraction> Multilevel::ContractGroups(const LevelGraph& graph,
                                                       size_t groups) {
  const std::span<const int32_t> parents = partition_.group.first(graph.size());
  Contraction result;
  WEFT_ASSIGN_OR_RETURN(result.parents,
                        Labels::Create(workers_.engine(), parents.size()));
  WEFT_RETURN_IF_ERROR(result.parents.Set(0, parents));
  WEFT_ASSIGN_OR_RETURN(
      result.graph,
      Aggregate(workers_, graph, parents, partition_.volumes.first(groups)));
  return result;
}

}  // namespace weft
