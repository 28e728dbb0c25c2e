// Cycles of the Leiden algorithm on the folded graph.

#ifndef WEFT_ALGORITHMS_LEIDEN_MULTILEVEL_H_
#define WEFT_ALGORITHMS_LEIDEN_MULTILEVEL_H_

#include <cstdint>
#include <limits>
#include <vector>

#include "algorithms/leiden/partition.h"
#include "engine/fold.h"
#include "engine/level_sweep.h"
#include "engine/state_walker.h"

namespace weft {

// What one cycle found. Each level's nodes are connected sets of the nodes
// before, and the last level's are the communities.
struct Hierarchy {
  struct Level {
    uint64_t nodes;
    double modularity;  // If each node were a community.
  };

  double modularity() const {
    return levels.empty() ? -std::numeric_limits<double>::infinity()
                          : levels.back().modularity;
  }
  void Keep(StateWalker& walker) { walker(levels, parents); }

  std::vector<Level> levels;  // The first is the folded graph.
  // For each level but the last, the node of the next that each of its nodes is
  // in.
  std::vector<Labels> parents;
};

class Multilevel {
 public:
  // What it needs of Demand::held_bytes.
  static uint64_t LeastBytes(uint64_t nodes);

  // The most that its levels hold at one time, in memory or in scratch space.
  static uint64_t TallBytesFor(const Store& store, uint64_t nodes);

  // Folds the graph, in two passes.
  static absl::StatusOr<Multilevel> Create(Engine& engine, double resolution);

  // What a cycle costs, roughly: the first level's arcs and nodes.
  uint64_t work() const {
    return folded_.graph.arc_count() + folded_.graph.size();
  }
  size_t pairs() const { return folded_.pairs; }

  // Each runs one cycle: local moves, refinement and aggregation, level by
  // level, until no nodes merge.
  absl::StatusOr<Hierarchy> FromSingletons(Random random);
  absl::StatusOr<Hierarchy> From(const Hierarchy& earlier, Random random);
  // Labels are under `k`. A side may have none, and a vertex may have
  // kNoCluster.
  absl::StatusOr<Hierarchy> From(const PerSide<const Labels*>& labels, size_t k,
                                 Random random);

  // For each vertex, its node at `level`, or a number after those for a pair.
  absl::StatusOr<PerSide<Labels>> Unfold(const Hierarchy& hierarchy,
                                         size_t level);

 private:
  Multilevel(LevelWorkers workers, NodePartition partition, FoldedGraph folded,
             double resolution)
      : workers_(std::move(workers)),
        partition_(std::move(partition)),
        folded_(std::move(folded)),
        resolution_(resolution) {}

  // Sets each first-level node's `group` to its node at `level`.
  absl::Status Project(const Hierarchy& hierarchy, size_t level);
  // Makes a community of the nodes that have the same `group`, which is under
  // `founders.size()`. A node with kNoCluster is alone.
  void StartFromGroups(std::span<uint64_t> founders);
  absl::Status Move(const LevelGraph& graph, Random& random);
  absl::StatusOr<Hierarchy> Cycle(Random random);

  LevelWorkers workers_;
  NodePartition partition_;
  FoldedGraph folded_;
  double resolution_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_MULTILEVEL_H_
