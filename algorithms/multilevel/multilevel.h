// Cycles of the Leiden algorithm on the folded graph.

#ifndef WEFT_ALGORITHMS_MULTILEVEL_MULTILEVEL_H_
#define WEFT_ALGORITHMS_MULTILEVEL_MULTILEVEL_H_

#include <cstdint>
#include <limits>
#include <vector>

#include "algorithms/multilevel/moves.h"
#include "algorithms/multilevel/partition.h"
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

// A graph with a node for each community of a finer one.
struct Contraction {
  LevelGraph graph;
  Labels parents;  // For each node of the finer graph.
};

class Multilevel {
 public:
  // What it needs of Demand::held_bytes.
  static uint64_t LeastBytes(uint64_t nodes);

  // The most that its levels hold at one time, in memory or in scratch space.
  static uint64_t TallBytesFor(const Store& store, uint64_t nodes);

  // Folds the graph, in two passes. See Fold() for `members`.
  static absl::StatusOr<Multilevel> Create(Engine& engine, double resolution,
                                           const PerSide<Labels>& members = {},
                                           Weighting weighting = {});

  // On a first level of the caller's own.
  static absl::StatusOr<Multilevel> On(Engine& engine, FoldedGraph folded,
                                       double resolution);

  void set_resolution(double resolution);
  // Local moves end with a sweep that raises the modularity by less than this.
  void set_least_sweep_gain(double gain) { least_sweep_gain_ = gain; }
  const FoldedGraph& folded() const { return folded_; }
  // For steps of the caller's own. No call here needs what an earlier one left
  // in them.
  LevelWorkers& workers() { return workers_; }
  NodePartition& partition() { return partition_; }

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
  // leave one unconnected. The result is partition().community.
  absl::Status Polish(const Hierarchy& hierarchy, Random random);

  // Makes the last level of a hierarchy that began with `graph`.
  absl::StatusOr<Contraction> Contract(const LevelGraph& graph,
                                       const Hierarchy& hierarchy);

  // Sets each node's partition().group to the label of one of its vertices, or
  // to kNoCluster. A side may have no labels.
  absl::Status GroupByLabels(const PerSide<const Labels*>& labels);
  // Sets each first-level node's partition().group to its node at `level`.
  absl::Status Project(const Hierarchy& hierarchy, size_t level);
  // Takes partition().group one level down: each node gets its parent's.
  absl::Status ProjectGroups(const Labels& parents);
  // For each vertex, its node's partition().group, which is under `groups`, or
  // a number after those for a pair.
  absl::StatusOr<PerSide<Labels>> UnfoldGroups(size_t groups);
  // For each vertex, its node at `level`, or a number after those for a pair.
  absl::StatusOr<PerSide<Labels>> Unfold(const Hierarchy& hierarchy,
                                         size_t level);

 private:
  Multilevel(LevelWorkers workers, NodePartition partition, FoldedGraph folded)
      : workers_(std::move(workers)),
        partition_(std::move(partition)),
        folded_(std::move(folded)) {}

  // Makes a community of the nodes that have the same `group`, which is under
  // `founders.size()`. A node with kNoCluster is alone.
  void StartFromGroups(std::span<uint64_t> founders);
  absl::Status StartFrom(const Hierarchy& hierarchy);
  absl::Status Move(const LevelGraph& graph, Random& random,
                    Inertia inertia = {});
  absl::StatusOr<Hierarchy> Cycle(const LevelGraph& first, Random random,
                                  double inertia = 0);
  // Makes a node of each of the partition's `groups`.
  absl::StatusOr<Contraction> ContractGroups(const LevelGraph& graph,
                                             size_t groups);

  LevelWorkers workers_;
  NodePartition partition_;
  FoldedGraph folded_;
  double resolution_ = 1;
  double least_sweep_gain_ = 1e-4;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_MULTILEVEL_MULTILEVEL_H_
