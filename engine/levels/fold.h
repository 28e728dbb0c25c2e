// The first level of a multilevel method: the bipartite graph without its
// leaves.

#ifndef WEFT_ENGINE_LEVELS_FOLD_H_
#define WEFT_ENGINE_LEVELS_FOLD_H_

#include <cstdint>

#include "engine/levels/level_graph.h"
#include "engine/pass/reweigh.h"

namespace weft {

// A leaf, which is a vertex with one edge, is folded into its neighbour. Every
// other vertex is a node. Two leaves that are each other's neighbours are a
// pair, and are in no node.
struct FoldedGraph {
  // The owner of a vertex that is not a member, or has no edge in a view.
  static constexpr int32_t kLeftOut = -2;

  LevelGraph graph;
  // The node of each vertex. Pair p has the number graph.size() + p.
  PerSide<Labels> owners;
  size_t pairs = 0;
  // In the unit of `graph`: the weight of all edges, and the sum over the pairs
  // of the square of theirs.
  double total_weight = 0;
  double pair_products = 0;

  // The modularity of the partition that a level made from `graph` stands for.
  double Modularity(const LevelGraph& level, double resolution) const {
    return level.Modularity(total_weight, resolution) -
           resolution * pair_products / total_weight / total_weight;
  }
};

// Gives the store's weights the unit of the levels: it multiplies them by
// LevelScale(), and rounds them to quanta.
Reweigh ToLevelWeights(const Store& store, Weighting weighting = {});
double LevelScale(const Store& store, Weighting weighting = {});

// The most nodes that Fold() makes. It reads no edge.
absl::StatusOr<uint64_t> CountNodes(const Store& store);

// Two passes. `members` may be empty. Otherwise the whole components that are
// kNoCluster in it are left out.
absl::StatusOr<FoldedGraph> Fold(Engine& engine,
                                 const PerSide<Labels>& members = {},
                                 Weighting weighting = {});

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_FOLD_H_
