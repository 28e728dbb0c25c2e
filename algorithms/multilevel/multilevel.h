// Cycles of the Leiden algorithm on the folded graph.

#ifndef WEFT_ALGORITHMS_MULTILEVEL_MULTILEVEL_H_
#define WEFT_ALGORITHMS_MULTILEVEL_MULTILEVEL_H_

#include <cstdint>
#include <limits>
#include <vector>

#include "algorithms/multilevel/moves.h"
#include "engine/checkpoints/state_walker.h"
#include "engine/levels/fold.h"
#include "engine/levels/level_sweep.h"

namespace weft {

// What one cycle found. Each level's nodes are connected sets of the nodes
// before, and the last level's are the communities.
struct Hierarchy {
  struct Level {
    uint64_t nodes;
    // If each node were a community: the modularity, and the share of the
    // weight inside them.
    double modularity;
    double inside;
  };

  double modularity() const {
    return levels.empty() ? -std::numeric_limits<double>::infinity()
                          : levels.back().modularity;
  }
  void Keep(StateWalker& walker) { walker(levels, parents); }

  std::vector<Level> levels;  // The first is the graph that it began with.
  // For each level but the last, the node of the next that each of its nodes is
  // in.
  std::vector<Labels> parents;
};

// Labels under `k` for the vertices of both sides.
struct VertexPartition {
  PerSide<const Labels*> sides() const { return {&labels.left, &labels.right}; }
  void Keep(StateWalker& walker) { walker(labels, k); }

  PerSide<Labels> labels;
  size_t k = 0;
};

// A graph with a node for each community of a finer one.
struct Contraction {
  LevelGraph graph;
  Labels parents;  // For each node of the finer graph.
};

// The NodeLabels that it returns count towards NodeArrayBytes(). Let go of one
// before the next call, unless that call takes it.
class Multilevel {
 public:
  // For a first level of so many `nodes`.
  static Demand DemandFor(const Store& store, uint64_t nodes);

  // Folds the graph, in two passes. See Fold() for `members`.
  static absl::StatusOr<Multilevel> Create(Engine& engine, double resolution,
                                           const PerSide<Labels>& members = {},
                                           Weighting weighting = {});

  // Takes a first level that the caller has built.
  static absl::StatusOr<Multilevel> FromLevel(Engine& engine,
                                              FoldedGraph folded,
                                              double resolution);

  void set_resolution(double resolution);
  // Local moves end with a sweep that raises the modularity by less than this.
  void set_least_sweep_gain(double gain) { least_sweep_gain_ = gain; }
  const FoldedGraph& folded() const { return folded_; }
  LevelWorkers& workers() { return workers_; }

  // What a cycle costs, roughly: the first level's arcs and nodes.
  uint64_t work() const {
    return folded_.graph.arc_count() + folded_.graph.size();
  }
  size_t pairs() const { return folded_.pairs; }

  // Each runs one cycle: local moves, refinement and aggregation, level by
  // level, until no nodes merge.
  // `graph` is the folded one, or was made from it.
  absl::StatusOr<Hierarchy> FromSingletons(const LevelGraph& graph,
                                           Random random);
  absl::StatusOr<Hierarchy> From(const Hierarchy& earlier, Random random);
  // Labels are under `k`. A side may have none, and a vertex may have
  // kNoCluster. With `inertia` (see Inertia::share), a community is divided
  // only by such moves, or where it is not connected.
  absl::StatusOr<Hierarchy> From(const PerSide<const Labels*>& labels, size_t k,
                                 Random random, double inertia = 0);

  // Moves first-level nodes between the communities of `hierarchy`, which may
  // leave one unconnected. Returns each node's community.
  absl::StatusOr<NodeLabels> Polish(const Hierarchy& hierarchy, Random random);

  // Makes the last level of a hierarchy that began with `graph`.
  absl::StatusOr<Contraction> Contract(const LevelGraph& graph,
                                       const Hierarchy& hierarchy);

  // 0, 1, 2 and so on, for so many nodes.
  absl::StatusOr<NodeLabels> Singletons(size_t nodes);
  // Takes `labels` one level down: each node gets its parent's.
  absl::StatusOr<NodeLabels> Project(NodeLabels labels, const Labels& parents);
  // For each vertex, the label of its first-level node, which is under `count`.
  // Isolated edges get `count`, `count + 1` and so on.
  absl::StatusOr<PerSide<Labels>> Unfold(std::span<const int32_t> labels,
                                         size_t count);
  // The same, where the labels are the nodes at `level`.
  absl::StatusOr<PerSide<Labels>> Unfold(const Hierarchy& hierarchy,
                                         size_t level);
  // The same for the last level.
  absl::StatusOr<VertexPartition> CommunitiesOfVertices(
      const Hierarchy& hierarchy);

 private:
  Multilevel(LevelWorkers workers, FoldedGraph folded)
      : workers_(std::move(workers)), folded_(std::move(folded)) {}

  // For each node that `hierarchy` began with, its node at `level`.
  absl::StatusOr<NodeLabels> Ancestors(const Hierarchy& hierarchy,
                                       size_t level);
  // For each first-level node, the label of one of its vertices, or kNoCluster.
  absl::StatusOr<NodeLabels> LabelsOfNodes(
      const PerSide<const Labels*>& labels);
  // Gives the nodes that share a label, which is under `count`, the number of
  // the first of them. A node with kNoCluster gets its own.
  absl::StatusOr<NodeLabels> AsCommunities(NodeLabels labels, size_t count);
  absl::StatusOr<NodeLabels> CommunitiesOf(const Hierarchy& hierarchy);
  MoveRule RuleWith(Inertia inertia) const;
  absl::Status MoveAll(const LevelGraph& graph, Random& random, Inertia inertia,
                       std::span<int32_t> communities);
  absl::StatusOr<Hierarchy> Cycle(const LevelGraph& first,
                                  NodeLabels communities, Random random,
                                  double inertia = 0);
  // Makes a node of each of the `groups`, which are under `count`.
  absl::StatusOr<Contraction> ContractGroups(const LevelGraph& graph,
                                             std::span<const int32_t> groups,
                                             size_t count);

  LevelWorkers workers_;
  FoldedGraph folded_;
  double resolution_ = 1;
  double least_sweep_gain_ = 1e-4;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_MULTILEVEL_H_
