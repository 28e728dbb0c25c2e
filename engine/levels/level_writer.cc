#include "engine/levels/level_writer.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "engine/lists/list_sums.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// A small graph gets small chunks, so that a batch of them is a small part of
// it.
constexpr size_t kFewestChunks = 256;

}  // namespace

absl::StatusOr<LevelWriter> LevelWriter::Create(Engine& engine, size_t nodes,
                                                uint64_t arcs) {
  constexpr const char* kPurpose = "a coarse graph";
  LevelWriter writer;
  writer.graph_.nodes_ =
      Spool::Create(engine, LevelGraph::MostBytes(nodes, 0) / 2);
  writer.graph_.arcs_ =
      Spool::Create(engine, LevelGraph::MostBytes(0, arcs) / 2);
  writer.graph_.chunk_nodes_ =
      std::clamp<size_t>(nodes / kFewestChunks, 1, NodeChunk::kMostNodes);
  writer.chunk_arcs_ = std::max<size_t>(arcs / kFewestChunks, 1);
  const size_t frame_arcs = std::min(arcs + 1, ArcFrame::kMostArcs);
  WEFT_ASSIGN_OR_RETURN(
      writer.nodes_,
      ReserveBuffer<Node>(engine, writer.graph_.chunk_nodes_, kPurpose));
  WEFT_ASSIGN_OR_RETURN(writer.arcs_,
                        ReserveBuffer<Arc>(engine, frame_arcs, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      writer.packed_,
      ReserveBuffer<char>(
          engine,
          std::max(2 * PackedWords::Room(frame_arcs),
                   3 * PackedWords::Room(writer.graph_.chunk_nodes_)),
          kPurpose));
  return writer;
}

void LevelWriter::Add(std::span<const Arc> arcs) {
  while (!arcs.empty()) {
    if (filled_ == arcs_.size()) MakeRoomForArcs();
    const size_t count = std::min(arcs.size(), arcs_.size() - filled_);
    std::copy_n(arcs.begin(), count, &arcs_[filled_]);
    filled_ += count;
    of_node_ += count;
    arcs = arcs.subspan(count);
  }
}

void LevelWriter::EndNode(PerSide<float> volume) {
  const bool spans_frames = of_node_ > filled_;
  nodes_[ended_++] = {static_cast<uint32_t>(std::exchange(of_node_, 0)),
                      volume};
  graph_.volume_products_ += double{volume.left} * volume.right;
  if (spans_frames || ended_ == nodes_.size() || filled_ >= chunk_arcs_)
    WriteChunk(filled_);
}

absl::StatusOr<LevelGraph> LevelWriter::Finish() {
  if (ended_ > 0) WriteChunk(filled_);
  WEFT_RETURN_IF_ERROR(status_);
  return std::move(graph_);
}

void LevelWriter::MakeRoomForArcs() {
  if (ended_ > 0) WriteChunk(filled_ - of_node_);
  if (filled_ == arcs_.size()) WriteFrame(filled_);
}

void LevelWriter::WriteFrame(size_t count) {
  Arc* const arcs = arcs_.data();
  char* out = packed_.data();
  out = PackedWords::Pack(
      count, [arcs](size_t i) { return arcs[i].head; }, out);
  out = PackedWords::Pack(
      count, [arcs](size_t i) { return arcs[i].weight; }, out);
  graph_.frames_.push_back({Write(*graph_.arcs_, out), count});
  graph_.arc_count_ += count;
  graph_.arc_weight_ +=
      std::transform_reduce(arcs, arcs + count, 0.0, std::plus(),
                            [](Arc arc) { return double{arc.weight}; });
  if (count > 0) std::copy(arcs + count, arcs + filled_, arcs);
  filled_ -= count;
}

void LevelWriter::WriteChunk(size_t arcs) {
  WriteFrame(arcs);
  const Node* const nodes = nodes_.data();
  char* out = PackedWords::Pack(
      ended_, [nodes](size_t i) { return nodes[i].arcs; }, packed_.data());
  for (const Side side : kSides)
    out = PackedWords::Pack(
        ended_, [=](size_t i) { return nodes[i].volume[side]; }, out);
  const NodeChunk last =
      graph_.chunks_.empty() ? NodeChunk{} : graph_.chunks_.back();
  graph_.chunks_.push_back(
      {{last.nodes.end, last.nodes.end + std::exchange(ended_, 0)},
       Write(*graph_.nodes_, out),
       {last.frames.end, graph_.frames_.size()}});
}

Range LevelWriter::Write(Spool& spool, const char* end) {
  if (!status_.ok()) return {};
  const absl::StatusOr<Range> place = spool.Append({packed_.data(), end});
  status_ = place.status();
  return place.value_or(Range{});
}

absl::StatusOr<LevelOutline> LevelOutline::Create(Engine& engine,
                                                  size_t nodes) {
  LevelOutline outline;
  WEFT_ASSIGN_OR_RETURN(outline.volumes,
                        TallVector<PerSide<float>>::Create(engine, nodes));
  WEFT_ASSIGN_OR_RETURN(outline.most_arcs,
                        TallVector<uint64_t>::Create(engine, nodes));
  return outline;
}

uint64_t BuildLevelBytes(uint64_t nodes) {
  return LevelWriter::kBytes + ListSummer::LeastBytes(nodes);
}

absl::StatusOr<LevelGraph> BuildLevel(
    Engine& engine, const LevelOutline& outline,
    absl::FunctionRef<absl::Status(ArcSorter&)> add_arcs) {
  const size_t nodes = outline.volumes.rows();
  uint64_t arcs = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine, [&](size_t, uint64_t most) { arcs += std::min(most, nodes); },
      outline.most_arcs));
  WEFT_ASSIGN_OR_RETURN(LevelWriter writer,
                        LevelWriter::Create(engine, nodes, arcs));
  WEFT_ASSIGN_OR_RETURN(ListSummer summer, ListSummer::Create(engine, nodes));
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      ArcSorter::Create(engine, outline.most_arcs, {0, nodes}));
  WEFT_RETURN_IF_ERROR(add_arcs(sorter));
  TallReader<PerSide<float>> volumes(outline.volumes);
  WEFT_RETURN_IF_ERROR(std::move(sorter).Drain(
      summer.Into([&](size_t, std::span<const Arc> sums, bool is_last) {
        writer.Add(sums);
        if (is_last) writer.EndNode(volumes.Next());
      })));
  WEFT_RETURN_IF_ERROR(volumes.status());
  return writer.Finish();
}

}  // namespace weft
