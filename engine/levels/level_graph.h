// One level of a multilevel method: an undirected, weighted graph whose nodes
// are sets of vertices of either side. It is bit-packed. Memory keeps as much
// of it as there is room for, and the rest is streamed from scratch space.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_GRAPH_H_
#define WEFT_ENGINE_LEVELS_LEVEL_GRAPH_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "engine/lists/arc_lists.h"
#include "engine/tall/spool.h"
#include "io/memory/packed_words.h"
#include "io/parallel/share_out.h"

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

// The arcs that are read at one time: their packed heads, and then weights.
struct ArcFrame {
  static constexpr size_t kMostArcs = size_t{1} << 15;
  static constexpr size_t kRoom = 2 * PackedWords::Room(kMostArcs);

  Range bytes;
  size_t arcs;
};

// A run of nodes. Their arcs are one frame, unless it has only one node.
struct NodeChunk {
  static constexpr size_t kMostNodes = 4096;
  static constexpr size_t kRoom = 3 * PackedWords::Room(kMostNodes);

  Range nodes;
  Range bytes;  // Of its PackedNodes.
  Range frames;
};

struct PackedNodes {
  PackedNodes(const char* in, size_t count)
      : arcs(in, count), volumes{{in, count}, {in, count}} {}

  Node operator[](size_t i) const {
    return {arcs.Get(i),
            {volumes.left.Get<float>(i), volumes.right.Get<float>(i)}};
  }

  PackedWords arcs;
  PerSide<PackedWords> volumes;
};

// Each edge is in the lists of both its ends, and none is a loop. A LevelWriter
// makes one, and a LevelReader reads its arcs.
class LevelGraph {
 public:
  // What a level takes at most.
  static uint64_t MostBytes(uint64_t nodes, uint64_t arcs) {
    return nodes * sizeof(Node) + arcs * sizeof(Arc);
  }

  size_t size() const { return chunks_.empty() ? 0 : chunks_.back().nodes.end; }
  // No chunk has more.
  size_t chunk_nodes() const { return chunk_nodes_; }
  uint64_t arc_count() const { return arc_count_; }
  bool has_resident_nodes() const { return nodes_->is_resident(); }
  bool is_resident() const {
    return nodes_->is_resident() && arcs_->is_resident();
  }
  // They depend on the graph alone, never on the budget or the threads.
  std::span<const NodeChunk> chunks() const { return chunks_; }

  // Calls `visit(numbers, PackedNodes)` for each chunk, in order.
  template <typename Visit>
  absl::Status ScanChunks(Visit visit) const {
    std::vector<char> room;
    for (const NodeChunk& chunk : chunks_)
      WEFT_RETURN_IF_ERROR(VisitChunk(chunk, room, visit));
    return absl::OkStatus();
  }

  // Calls `visit(number, node)` for each node, in order.
  template <typename Visit>
  absl::Status ScanNodes(Visit visit) const {
    return ScanChunks([&](Range numbers, const PackedNodes& nodes) {
      for (size_t i = 0; i < numbers.size(); ++i)
        visit(numbers.begin + i, nodes[i]);
    });
  }

  // As ScanChunks(), for many chunks at a time.
  template <typename Visit>
  absl::Status MapChunks(Workspace& workspace, Visit visit) const {
    std::vector<std::vector<char>> rooms(workspace.threads());
    return ShareOut(workspace, size() < kRunIndices ? 1 : rooms.size(),
                    chunks_.size(), [&](size_t worker, size_t i) {
                      return VisitChunk(chunks_[i], rooms[worker], visit);
                    });
  }

  // Brings back as much as memory has room for. No chunk may be in use.
  absl::Status Load() const {
    WEFT_RETURN_IF_ERROR(nodes_->Load());
    return arcs_->Load();
  }
  // Asks the disk for a chunk ahead of its turn.
  void WillRead(const NodeChunk& chunk) const {
    nodes_->WillRead(chunk.bytes);
    arcs_->WillRead({frames_[chunk.frames.begin].bytes.begin,
                     frames_[chunk.frames.end - 1].bytes.end});
  }

  // Barber's modularity if each node is a community. `total_weight` is the
  // bipartite graph's, in this graph's unit.
  double Modularity(double total_weight, double resolution) const {
    return 1 - arc_weight_ / 2 / total_weight -
           resolution * volume_products_ / total_weight / total_weight;
  }

 private:
  friend class LevelReader;
  friend class LevelWriter;

  template <typename Visit>
  absl::Status VisitChunk(const NodeChunk& chunk, std::vector<char>& room,
                          Visit& visit) const {
    room.resize(
        std::max(room.size(), chunk.bytes.size() + PackedWords::kSlack));
    WEFT_ASSIGN_OR_RETURN(const char* in,
                          nodes_->Borrow(chunk.bytes, room.data()));
    visit(chunk.nodes, PackedNodes(in, chunk.nodes.size()));
    return absl::OkStatus();
  }

  std::shared_ptr<Spool> nodes_;
  std::shared_ptr<Spool> arcs_;
  std::vector<NodeChunk> chunks_;
  std::vector<ArcFrame> frames_;
  size_t chunk_nodes_ = 0;
  uint64_t arc_count_ = 0;
  double arc_weight_ = 0;
  double volume_products_ = 0;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_GRAPH_H_
