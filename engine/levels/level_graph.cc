#include "engine/levels/level_graph.h"

#include <algorithm>

#include "engine/tall/rows.h"

namespace weft {

absl::StatusOr<LevelGraph> LevelGraph::Create(Engine& engine,
                                              TallVector<Node> nodes,
                                              TallVector<Arc> arcs,
                                              double cut_weight) {
  LevelGraph graph;
  graph.nodes_ = std::move(nodes);
  graph.arcs_ = std::move(arcs);
  graph.cut_weight_ = cut_weight;
  // A small graph gets small chunks, so that a batch of them is a small part of
  // it.
  uint64_t all_arcs = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, const Node& node) {
        all_arcs += node.arcs;
        graph.volume_products_ += double{node.volume.left} * node.volume.right;
      },
      std::as_const(graph.nodes_)));
  const size_t most_arcs =
      std::clamp<size_t>(all_arcs / 256, 1, NodeChunk::kMostArcs);

  NodeChunk chunk;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t index, const Node& node) {
        if (chunk.nodes.size() == NodeChunk::kMostNodes ||
            (index > 0 && chunk.arcs.size() + node.arcs > most_arcs)) {
          graph.chunks_.push_back(chunk);
          chunk = {{index, index}, {chunk.arcs.end, chunk.arcs.end}};
        }
        ++chunk.nodes.end;
        chunk.arcs.end += node.arcs;
      },
      std::as_const(graph.nodes_)));
  if (graph.size() > 0) graph.chunks_.push_back(chunk);
  return graph;
}

}  // namespace weft
