// Streams the nodes of a LevelGraph, with their arcs, a chunk at a time.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_READER_H_
#define WEFT_ENGINE_LEVELS_LEVEL_READER_H_

#include <span>

#include "engine/levels/level_graph.h"
#include "io/memory/buffer.h"
#include "io/parallel/own_lines.h"

namespace weft {

// Hides the latency of memory on a graph that is larger than the cache.
// `early(head)` is called well before an arc is visited, to prefetch what is
// kept for its head. `late(head)` is called once that has come, to prefetch
// what it points to.
template <typename Early, typename Late>
struct Lookahead {
  Early early;
  Late late;
};
template <typename Early, typename Late>
Lookahead(Early, Late) -> Lookahead<Early, Late>;

inline constexpr auto kNothingAhead = [](int32_t /*head*/) {};
inline constexpr Lookahead kNoLookahead{kNothingAhead, kNothingAhead};
inline constexpr auto kEveryNode = [](size_t /*node*/) { return true; };

// Not thread-safe. After an error, nodes have no arcs and status() tells why.
class alignas(kOwnLines) LevelReader {
 public:
  static constexpr uint64_t kBytes =
      NodeChunk::kRoom +
      NodeChunk::kMostNodes * (sizeof(Node) + sizeof(uint32_t)) +
      ArcFrame::kRoom + ArcFrame::kMostArcs * sizeof(Arc);

  // The arcs of one node. Those of a hub are read a frame at a time.
  class List {
   public:
    size_t size() const { return size_; }

    template <typename Visit>
    void ForEach(Visit visit) const {
      Range frames = frames_;
      do {
        for (const Arc arc : first_ != nullptr ? std::span(first_, size_)
                                               : reader_.Unpack(frames.begin++))
          visit(arc);
      } while (frames.size() > 0);
    }

   private:
    friend class LevelReader;
    List(LevelReader& reader, size_t size, const Arc* first, Range frames = {})
        : reader_(reader), size_(size), first_(first), frames_(frames) {}

    LevelReader& reader_;
    size_t size_;
    const Arc* first_;  // Null for a hub.
    Range frames_;
  };

  static absl::StatusOr<LevelReader> Create(MemoryLedger& ledger);

  // Calls `visit(number, node, list)` for each node of the chunk that has an
  // arc and for which `wanted(number)`. If none is wanted, it reads nothing.
  // See Lookahead for `lookahead`. It looks only at the `places` in the chunk.
  template <typename Wanted, typename Ahead, typename Visit>
  void Read(const LevelGraph& graph, const NodeChunk& chunk, Wanted wanted,
            Ahead lookahead, Visit visit,
            Range places = {0, NodeChunk::kMostNodes}) {
    uint32_t* const chosen = chosen_.data();
    size_t count = 0;
    for (uint32_t i = places.begin,
                  end = std::min(places.end, chunk.nodes.size());
         i < end; ++i) {
      chosen[count] = i;
      count += wanted(chunk.nodes.begin + i) ? 1 : 0;
    }
    count = Open(graph, chunk, count);
    const Arc* const arcs = arcs_.data();
    const size_t ahead = graph.size() > kCachedNodes ? unpacked_ : 0;
    for (size_t i = 0, done = 0, early = 0, late = 0; i < count; ++i) {
      const Node node = nodes_[i];
      const Arc* const first = arcs + std::exchange(done, done + node.arcs);
      // Strides of a fixed length keep these loops predictable.
      while (early < std::min(ahead, done + 4 * kStride)) {
        for (const size_t end = early + kStride; early < end; ++early)
          lookahead.early(arcs[std::min(early, ahead - 1)].head);
      }
      while (late < std::min(ahead, done + kStride)) {
        for (const size_t end = late + kStride; late < end; ++late)
          lookahead.late(arcs[std::min(late, ahead - 1)].head);
      }
      visit(static_cast<int32_t>(chunk.nodes.begin + chosen[i]), node,
            chunk.frames.size() == 1
                ? List(*this, node.arcs, first)
                : List(*this, node.arcs, nullptr, chunk.frames));
    }
  }

  const absl::Status& status() const { return status_; }

 private:
  // The labels of up to so many nodes stay in the second-level cache.
  static constexpr size_t kCachedNodes = size_t{1} << 18;

  static constexpr size_t kStride = 32;

  // Keeps those of the first `count` chosen nodes that have arcs, and returns
  // how many. It unpacks them, and their lists unless the chunk is a hub.
  size_t Open(const LevelGraph& graph, const NodeChunk& chunk, size_t count);
  std::span<const Arc> Unpack(size_t frame);
  // Null after an error.
  const char* Borrow(const Spool& spool, Range bytes, const Buffer<char>& room);

  const LevelGraph* graph_ = nullptr;
  Buffer<char> node_room_;
  Buffer<char> arc_room_;
  Buffer<uint32_t> chosen_;  // Their places in the chunk.
  Buffer<Node> nodes_;
  Buffer<Arc> arcs_;
  size_t unpacked_ = 0;
  absl::Status status_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_READER_H_
