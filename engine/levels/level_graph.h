// One level of a multilevel method: an undirected, weighted graph whose nodes
// are sets of vertices of either side. It lives in memory if there is room, and
// is otherwise streamed from scratch space.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_GRAPH_H_
#define WEFT_ENGINE_LEVELS_LEVEL_GRAPH_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/pass/arcs.h"
#include "engine/tall/tall.h"

namespace weft {

// Weights are scaled so that the bipartite graph's add up to at most
// kLevelWeight, and are multiples of kWeightQuantum. So a sum of them in double
// is exact, and does not depend on its order.
inline constexpr double kLevelWeight = 0x1p31;
inline constexpr float kWeightQuantum = 0x1p-20F;

struct Node {
  uint32_t arcs;
  // The sum of the degrees of its vertices on each side.
  PerSide<float> volume;
};

// A run of nodes that is read at one time. It has few arcs, or only one node.
struct NodeChunk {
  static constexpr size_t kMostNodes = 2048;
  static constexpr size_t kMostArcs = 8192;

  Range nodes;
  Range arcs;
};

class LevelGraph {
 public:
  LevelGraph() = default;

  // `arcs` holds node 0's list, then node 1's and so on, and may be longer than
  // those. Each edge is in the lists of both its ends, and none is a loop.
  // `cut_weight` is the weight of all edges.
  static absl::StatusOr<LevelGraph> Create(Engine& engine,
                                           TallVector<Node> nodes,
                                           TallVector<Arc> arcs,
                                           double cut_weight);

  size_t size() const { return nodes_.rows(); }
  size_t arc_count() const {
    return chunks_.empty() ? 0 : chunks_.back().arcs.end;
  }
  const TallVector<Node>& nodes() const { return nodes_; }
  const TallVector<Arc>& arcs() const { return arcs_; }
  // They depend on the graph alone, never on the budget or the threads.
  std::span<const NodeChunk> chunks() const { return chunks_; }

  // Barber's modularity if each node is a community. `total_weight` is the
  // bipartite graph's, in this graph's unit.
  double Modularity(double total_weight, double resolution) const {
    return 1 - cut_weight_ / total_weight -
           resolution * volume_products_ / total_weight / total_weight;
  }

 private:
  TallVector<Node> nodes_;
  TallVector<Arc> arcs_;
  std::vector<NodeChunk> chunks_;
  double cut_weight_ = 0;
  double volume_products_ = 0;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_GRAPH_H_
