// Streams the nodes of a LevelGraph, with their arcs, a chunk at a time.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_READER_H_
#define WEFT_ENGINE_LEVELS_LEVEL_READER_H_

#include <span>

#include "engine/levels/level_graph.h"
#include "io/memory/buffer.h"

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

// Not thread-safe. After an error, nodes have no arcs and status() tells why.
class LevelReader {
 public:
  static constexpr uint64_t kBytes =
      NodeChunk::kMostNodes * (sizeof(Node) + 2 * sizeof(uint32_t)) +
      NodeChunk::kMostArcs * (sizeof(Arc) + sizeof(int32_t));

  // The arcs of one node. Those of a hub are read in pieces.
  class List {
   public:
    size_t size() const { return arcs_.size(); }

    template <typename Visit>
    void ForEach(Visit visit) const {
      for (size_t next = arcs_.begin; next < arcs_.end;) {
        const std::span<const Arc> piece = reader_.Piece({next, arcs_.end});
        for (const Arc arc : piece) visit(arc);
        next = piece.empty() ? arcs_.end : next + piece.size();
      }
    }

   private:
    friend class LevelReader;
    List(LevelReader& reader, Range arcs) : reader_(reader), arcs_(arcs) {}

    LevelReader& reader_;
    Range arcs_;
  };

  static absl::StatusOr<LevelReader> Create(MemoryLedger& ledger);

  // Calls `visit(number, node, list)` for each node of the chunk that has an
  // arc and for which `wanted(number)`. See Lookahead for `lookahead`.
  template <typename Wanted, typename Ahead, typename Visit>
  void Read(const LevelGraph& graph, const NodeChunk& chunk, Wanted wanted,
            Ahead lookahead, Visit visit) {
    const std::span<const Node> nodes = Open(graph, chunk);
    size_t count = 0;
    for (uint32_t i = 0, offset = 0; i < nodes.size();
         offset += nodes[i++].arcs) {
      chosen_[count] = {i, offset};
      const bool is_wanted = wanted(chunk.nodes.begin + i);
      count += static_cast<size_t>(nodes[i].arcs > 0) &
               static_cast<size_t>(is_wanted);
    }
    if (count == 0) return;
    // One read serves all the lists of the chunk.
    Piece(chunk.arcs);
    const auto list_of = [&](Chosen each) {
      const size_t first = chunk.arcs.begin + each.offset;
      return List(*this, {first, first + nodes[each.index].arcs});
    };
    size_t heads = 0;
    if (graph.size() > kCachedNodes &&
        chunk.arcs.size() <= NodeChunk::kMostArcs) {
      for (const Chosen each : chosen_.first(count))
        list_of(each).ForEach([&](Arc arc) { heads_[heads++] = arc.head; });
    }
    for (size_t done = 0, early = 0, late = 0;
         const Chosen each : chosen_.first(count)) {
      done += nodes[each.index].arcs;
      // Strides of a fixed length keep these loops predictable.
      while (early < std::min(heads, done + 4 * kStride)) {
        for (const size_t end = early + kStride; early < end; ++early)
          lookahead.early(heads_[std::min(early, heads - 1)]);
      }
      while (late < std::min(heads, done + kStride)) {
        for (const size_t end = late + kStride; late < end; ++late)
          lookahead.late(heads_[std::min(late, heads - 1)]);
      }
      visit(static_cast<int32_t>(chunk.nodes.begin + each.index),
            nodes[each.index], list_of(each));
    }
  }

  const absl::Status& status() const { return status_; }

 private:
  // The labels of up to so many nodes stay in the second-level cache.
  static constexpr size_t kCachedNodes = size_t{1} << 18;

  static constexpr size_t kStride = 32;

  struct Chosen {
    uint32_t index;   // In the chunk.
    uint32_t offset;  // Of its list, from the chunk's first arc.
  };

  std::span<const Node> Open(const LevelGraph& graph, const NodeChunk& chunk);

  // As many of `arcs`, from the first on, as one read gives.
  std::span<const Arc> Piece(Range arcs) {
    if (!held_.contains(arcs.begin) && !Load(arcs)) return {};
    return {data_ + (arcs.begin - held_.begin),
            std::min(arcs.end, held_.end) - arcs.begin};
  }
  bool Load(Range arcs);

  const LevelGraph* graph_ = nullptr;
  Range held_;  // The arcs at `data_`.
  const Arc* data_ = nullptr;
  Buffer<Node> nodes_;
  Buffer<Arc> arcs_;
  Buffer<Chosen> chosen_;
  Buffer<int32_t> heads_;  // Of the chosen nodes' arcs.
  absl::Status status_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_READER_H_
