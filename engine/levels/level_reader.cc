#include "engine/levels/level_reader.h"

namespace weft {
namespace {

class PackedArcs {
 public:
  PackedArcs(const char* in, size_t count)
      : heads_(in, count), weights_(in, count) {}

  [[gnu::noinline]] Arc* Unpack(Range arcs, Arc* out) const {
    // Copies, which a store to `out` cannot change, stay in registers.
    const PackedWords heads = heads_;
    const PackedWords weights = weights_;
    if (weights.is_constant()) {
      const auto weight = weights.Get<float>(0);
      for (size_t i = arcs.begin; i < arcs.end; ++i)
        *out++ = {heads.Get<int32_t>(i), weight};
    } else {
      for (size_t i = arcs.begin; i < arcs.end; ++i)
        *out++ = {heads.Get<int32_t>(i), weights.Get<float>(i)};
    }
    return out;
  }

 private:
  PackedWords heads_;
  PackedWords weights_;
};

}  // namespace

absl::StatusOr<LevelReader> LevelReader::Create(MemoryLedger& ledger) {
  constexpr const char* kPurpose = "a chunk of nodes";
  LevelReader reader;
  WEFT_ASSIGN_OR_RETURN(
      reader.node_room_,
      Buffer<char>::Allocate(ledger, NodeChunk::kRoom, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      reader.arc_room_,
      Buffer<char>::Allocate(ledger, ArcFrame::kRoom, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      reader.chosen_,
      Buffer<uint32_t>::Allocate(ledger, NodeChunk::kMostNodes, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      reader.nodes_,
      Buffer<Node>::Allocate(ledger, NodeChunk::kMostNodes, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      reader.arcs_,
      Buffer<Arc>::Allocate(ledger, ArcFrame::kMostArcs, kPurpose));
  return reader;
}

size_t LevelReader::Open(const LevelGraph& graph, const NodeChunk& chunk,
                         size_t count) {
  graph_ = &graph;
  unpacked_ = 0;
  if (count == 0) return 0;
  const char* in = Borrow(*graph.nodes_, chunk.bytes, node_room_);
  if (in == nullptr) return 0;
  const PackedNodes nodes(in, chunk.nodes.size());
  if (chunk.frames.size() > 1) {
    nodes_[0] = nodes[0];
    return 1;
  }
  const ArcFrame& frame = graph.frames_[chunk.frames.begin];
  in = Borrow(*graph.arcs_, frame.bytes, arc_room_);
  if (in == nullptr) return 0;
  const PackedArcs arcs(in, frame.arcs);

  // The lists of consecutive nodes are unpacked in one run.
  Range run;
  Arc* out = arcs_.data();
  size_t kept = 0;
  for (size_t i = 0, next = 0, offset = 0; i < count; ++i) {
    const uint32_t place = chosen_[i];
    if (next < place) {
      out = arcs.Unpack(run, out);
      while (next < place) offset += nodes.arcs.Get(next++);
      run.begin = offset;
    }
    const Node node = nodes[next++];
    run.end = offset += node.arcs;
    chosen_[kept] = place;
    nodes_[kept] = node;
    kept += node.arcs > 0 ? 1 : 0;
  }
  unpacked_ = arcs.Unpack(run, out) - arcs_.data();
  return kept;
}

std::span<const Arc> LevelReader::Unpack(size_t frame) {
  const auto [bytes, arcs] = graph_->frames_[frame];
  const char* const in = Borrow(*graph_->arcs_, bytes, arc_room_);
  if (in == nullptr) return {};
  return {arcs_.data(), PackedArcs(in, arcs).Unpack({0, arcs}, arcs_.data())};
}

const char* LevelReader::Borrow(const Spool& spool, Range bytes,
                                const Buffer<char>& room) {
  const absl::StatusOr<const char*> data = spool.Borrow(bytes, room.data());
  status_.Update(data.status());
  return status_.ok() ? *data : nullptr;
}

}  // namespace weft
