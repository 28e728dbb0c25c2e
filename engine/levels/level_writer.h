// Makes a LevelGraph, from its lists in order or from its arcs in any order.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_WRITER_H_
#define WEFT_ENGINE_LEVELS_LEVEL_WRITER_H_

#include <cstdint>
#include <span>

#include "absl/functional/function_ref.h"

#include "engine/levels/level_graph.h"
#include "engine/lists/arc_sorter.h"

namespace weft {

// Takes the nodes in order. It packs several frames at a time. Errors wait for
// Finish().
class LevelWriter {
 public:
  // What it takes for each frame that waits to be packed.
  static constexpr uint64_t kBytes =
      NodeChunk::kMostNodes * sizeof(Node) + NodeChunk::kRoom +
      ArcFrame::kMostArcs * sizeof(Arc) + ArcFrame::kRoom;

  // For so many `nodes`, with at most `arcs` in all.
  static absl::StatusOr<LevelWriter> Create(Engine& engine, size_t nodes,
                                            uint64_t arcs);

  // Whole nodes, whose `arcs` lie end to end.
  void Add(std::span<const Node> nodes, const Arc* arcs);

  // Or the arcs of one node, and then EndNode().
  void Add(std::span<const Arc> arcs);
  void EndNode(PerSide<float> volume);

  absl::StatusOr<LevelGraph> Finish();

 private:
  // A frame that is yet to be packed, with the nodes of the chunk that it ends,
  // if any.
  struct Waiting {
    Range arcs;
    Range nodes;
    std::string_view packed_arcs;
    std::string_view packed_nodes;
    Range arc_bytes;
    Range node_bytes;
    double arc_weight = 0;
    double volume_products = 0;
  };

  // The open frame ends at the arc `end`. The nodes that have ended go with it.
  void Cut(size_t end);
  void Flush();
  void Pack(Waiting& frame, char* out) const;
  absl::Status Write();

  Workspace* workspace_ = nullptr;
  LevelGraph graph_;
  size_t chunk_arcs_ = 0;
  size_t frame_arcs_ = 0;
  size_t packed_bytes_ = 0;  // For each frame.
  Buffer<Node> nodes_;
  Buffer<Arc> arcs_;
  Buffer<char> packed_;
  std::vector<Waiting> waiting_;
  Range open_nodes_;
  Range open_arcs_;
  size_t of_node_ = 0;  // All the arcs of the current node, written or not.
  absl::Status status_;
};

// What is known of a level's nodes before its arcs.
struct LevelOutline {
  static absl::StatusOr<LevelOutline> Create(Engine& engine, size_t nodes);

  TallVector<PerSide<float>> volumes;
  TallVector<uint64_t> most_arcs;
};

// What BuildLevel() takes, beside Engine::sorting_bytes().
uint64_t BuildLevelBytes(uint64_t nodes);

// The level whose arcs `add_arcs` gives to a sorter, with their nodes as keys.
// The sorter has so many `lanes`. Arcs that join the same two nodes are added
// up.
absl::StatusOr<LevelGraph> BuildLevel(
    Engine& engine, const LevelOutline& outline, size_t lanes,
    absl::FunctionRef<absl::Status(ArcSorter&)> add_arcs);

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_WRITER_H_
