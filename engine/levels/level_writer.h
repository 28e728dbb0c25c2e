// Makes a LevelGraph, from its lists in order or from its arcs in any order.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_WRITER_H_
#define WEFT_ENGINE_LEVELS_LEVEL_WRITER_H_

#include <cstdint>
#include <span>

#include "absl/functional/function_ref.h"

#include "engine/levels/level_graph.h"
#include "engine/lists/arc_sorter.h"

namespace weft {

// Add() the arcs of a node, and then call EndNode(). Errors wait for Finish().
class LevelWriter {
 public:
  static constexpr uint64_t kBytes = NodeChunk::kMostNodes * sizeof(Node) +
                                     ArcFrame::kMostArcs * sizeof(Arc) +
                                     ArcFrame::kRoom;

  // For so many `nodes`, with at most `arcs` in all.
  static absl::StatusOr<LevelWriter> Create(Engine& engine, size_t nodes,
                                            uint64_t arcs);

  void Add(Arc arc) {
    if (filled_ == arcs_.size()) MakeRoomForArcs();
    arcs_[filled_++] = arc;
    ++of_node_;
  }
  void Add(std::span<const Arc> arcs);
  void EndNode(PerSide<float> volume);

  absl::StatusOr<LevelGraph> Finish();

 private:
  void MakeRoomForArcs();
  // Writes the first `count` arcs that are waiting.
  void WriteFrame(size_t count);
  // Writes the nodes that have ended, whose arcs are the first `arcs`.
  void WriteChunk(size_t arcs);
  Range Write(Spool& spool, const char* end);

  LevelGraph graph_;
  size_t chunk_arcs_ = 0;
  Buffer<Node> nodes_;
  size_t ended_ = 0;
  Buffer<Arc> arcs_;
  size_t filled_ = 0;
  size_t of_node_ = 0;  // All the arcs of the current node, written or not.
  Buffer<char> packed_;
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
// Arcs that join the same two nodes are added up.
absl::StatusOr<LevelGraph> BuildLevel(
    Engine& engine, const LevelOutline& outline,
    absl::FunctionRef<absl::Status(ArcSorter&)> add_arcs);

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_WRITER_H_
