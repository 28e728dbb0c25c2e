#include "engine/levels/level_writer.h"

#include <algorithm>
#include <functional>
#include <numeric>

#include "engine/lists/list_sums.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "io/parallel/share_out.h"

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
  writer.frame_arcs_ = std::min(arcs + 1, ArcFrame::kMostArcs);
  writer.packed_bytes_ = 2 * PackedWords::Room(writer.frame_arcs_) +
                         3 * PackedWords::Room(writer.graph_.chunk_nodes_);
  writer.workspace_ = &engine.workspace();

  const size_t frames = std::min(
      arcs / kRunIndices + 1,
      engine.workspace().SlotsWithin(engine.sorting_bytes() / 16, kBytes));
  WEFT_ASSIGN_OR_RETURN(
      writer.nodes_,
      ReserveBuffer<Node>(engine, frames * writer.graph_.chunk_nodes_,
                          kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      writer.arcs_,
      ReserveBuffer<Arc>(engine, frames * writer.frame_arcs_, kPurpose));
  WEFT_ASSIGN_OR_RETURN(
      writer.packed_,
      ReserveBuffer<char>(engine, frames * writer.packed_bytes_, kPurpose));
  return writer;
}

void LevelWriter::Add(std::span<const Node> nodes, const Arc* arcs) {
  while (!nodes.empty()) {
    // The nodes that cannot end a chunk are copied in one piece.
    const size_t most =
        std::min(nodes.size(), graph_.chunk_nodes_ - open_nodes_.size()) - 1;
    const size_t room =
        std::min(chunk_arcs_ - 1, frame_arcs_) - open_arcs_.size();
    size_t count = 0;
    size_t size = 0;
    while (count < most && size + nodes[count].arcs <= room)
      size += nodes[count++].arcs;
    std::copy_n(nodes.data(), count,
                nodes_.data() +
                    std::exchange(open_nodes_.end, open_nodes_.end + count));
    std::copy_n(
        arcs, size,
        arcs_.data() + std::exchange(open_arcs_.end, open_arcs_.end + size));

    const Node& next = nodes[count];
    Add({arcs + size, next.arcs});
    EndNode(next.volume);
    arcs += size + next.arcs;
    nodes = nodes.subspan(count + 1);
  }
}

void LevelWriter::Add(std::span<const Arc> arcs) {
  while (!arcs.empty()) {
    if (open_arcs_.size() == frame_arcs_ && open_nodes_.size() > 0)
      Cut(open_arcs_.end - of_node_);
    if (open_arcs_.size() == frame_arcs_) Cut(open_arcs_.end);
    const size_t count = std::min(arcs.size(), frame_arcs_ - open_arcs_.size());
    std::copy_n(arcs.begin(), count, &arcs_[open_arcs_.end]);
    open_arcs_.end += count;
    of_node_ += count;
    arcs = arcs.subspan(count);
  }
}

void LevelWriter::EndNode(PerSide<float> volume) {
  const bool spans_frames = of_node_ > open_arcs_.size();
  nodes_[open_nodes_.end++] = {
      static_cast<uint32_t>(std::exchange(of_node_, 0)), volume};
  if (spans_frames || open_nodes_.size() == graph_.chunk_nodes_ ||
      open_arcs_.size() >= chunk_arcs_)
    Cut(open_arcs_.end);
}

absl::StatusOr<LevelGraph> LevelWriter::Finish() {
  if (open_nodes_.size() > 0) Cut(open_arcs_.end);
  Flush();
  WEFT_RETURN_IF_ERROR(status_);
  return std::move(graph_);
}

void LevelWriter::Cut(size_t end) {
  waiting_.push_back(
      {{std::exchange(open_arcs_.begin, end), end},
       {std::exchange(open_nodes_.begin, open_nodes_.end), open_nodes_.end}});
  if (waiting_.size() * packed_bytes_ == packed_.size()) Flush();
}

void LevelWriter::Flush() {
  if (status_.ok()) status_ = Write();
  waiting_.clear();
  std::shift_left(arcs_.data(), arcs_.data() + open_arcs_.end,
                  static_cast<std::ptrdiff_t>(open_arcs_.begin));
  open_arcs_ = {0, open_arcs_.size()};
  open_nodes_ = {};
}

void LevelWriter::Pack(Waiting& frame, char* out) const {
  const std::span<const Arc> arcs(arcs_.data() + frame.arcs.begin,
                                  frame.arcs.size());
  char* end = PackedWords::Pack(
      arcs.size(), [arcs](size_t i) { return arcs[i].head; }, out);
  end = PackedWords::Pack(
      arcs.size(), [arcs](size_t i) { return arcs[i].weight; }, end);
  frame.packed_arcs = {std::exchange(out, end), end};
  frame.arc_weight =
      std::transform_reduce(arcs.begin(), arcs.end(), 0.0, std::plus(),
                            [](Arc arc) { return double{arc.weight}; });

  const std::span<const Node> nodes(nodes_.data() + frame.nodes.begin,
                                    frame.nodes.size());
  if (nodes.empty()) return;
  end = PackedWords::Pack(
      nodes.size(), [nodes](size_t i) { return nodes[i].arcs; }, end);
  for (const Side side : kSides)
    end = PackedWords::Pack(
        nodes.size(), [=](size_t i) { return nodes[i].volume[side]; }, end);
  frame.packed_nodes = {out, end};
  for (const Node& node : nodes)
    frame.volume_products += double{node.volume.left} * node.volume.right;
}

absl::Status LevelWriter::Write() {
  ForEachRun(
      *workspace_, waiting_.size(),
      [&](Range one) {
        Pack(waiting_[one.begin], &packed_[one.begin * packed_bytes_]);
      },
      1);
  for (Waiting& frame : waiting_) {
    WEFT_ASSIGN_OR_RETURN(frame.arc_bytes,
                          graph_.arcs_->Extend(frame.packed_arcs.size()));
    WEFT_ASSIGN_OR_RETURN(frame.node_bytes,
                          graph_.nodes_->Extend(frame.packed_nodes.size()));
    graph_.frames_.push_back({frame.arc_bytes, frame.arcs.size()});
    graph_.arc_count_ += frame.arcs.size();
    graph_.arc_weight_ += frame.arc_weight;
    graph_.volume_products_ += frame.volume_products;
    if (frame.nodes.size() == 0) continue;
    const NodeChunk last =
        graph_.chunks_.empty() ? NodeChunk{} : graph_.chunks_.back();
    graph_.chunks_.push_back(
        {{last.nodes.end, last.nodes.end + frame.nodes.size()},
         frame.node_bytes,
         {last.frames.end, graph_.frames_.size()}});
  }
  return ShareOut(*workspace_, waiting_.size(), waiting_.size(),
                  [&](size_t /*worker*/, size_t i) {
                    WEFT_RETURN_IF_ERROR(graph_.arcs_->Write(
                        waiting_[i].arc_bytes.begin, waiting_[i].packed_arcs));
                    return graph_.nodes_->Write(waiting_[i].node_bytes.begin,
                                                waiting_[i].packed_nodes);
                  });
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
  // The room for one chunk's packed nodes is left out: it is small, and comes
  // from the plan's incidental memory.
  return LevelWriter::kBytes - NodeChunk::kRoom + ListSummer::LeastBytes(nodes);
}

absl::StatusOr<LevelGraph> BuildLevel(
    Engine& engine, const LevelOutline& outline, size_t lanes,
    absl::FunctionRef<absl::Status(ArcSorter&)> add_arcs) {
  const size_t nodes = outline.volumes.rows();
  WEFT_ASSIGN_OR_RETURN(
      const uint64_t arcs,
      SumRows<uint64_t>(
          engine, [&](uint64_t most) { return std::min(most, nodes); },
          outline.most_arcs));
  WEFT_ASSIGN_OR_RETURN(LevelWriter writer,
                        LevelWriter::Create(engine, nodes, arcs));
  WEFT_ASSIGN_OR_RETURN(ListSummer summer, ListSummer::Create(engine, nodes));
  WEFT_ASSIGN_OR_RETURN(
      ArcSorter sorter,
      ArcSorter::Create(engine, outline.most_arcs, {0, nodes}, {lanes}));
  WEFT_RETURN_IF_ERROR(add_arcs(sorter));

  std::vector<std::vector<Node>> runs(engine.workspace().most_slots());
  const auto close_up = [&](const ArcLists& lists, size_t slot) {
    runs[slot].resize(lists.keys.size());
    Arc* end = lists[lists.keys.begin].data();
    return VisitRange(
        lists.keys,
        [&](size_t node, PerSide<float> volume) {
          runs[slot][node - lists.keys.begin] = {
              static_cast<uint32_t>(lists[node].size()), volume};
          for (const Arc arc : lists[node]) *end++ = arc;
        },
        outline.volumes);
  };
  WEFT_RETURN_IF_ERROR(std::move(sorter).Drain(summer.Into(
      {runs.size(), close_up, [&](const ArcLists& lists, size_t slot) {
         writer.Add(runs[slot], lists[lists.keys.begin].data());
         return absl::OkStatus();
       }})));
  return writer.Finish();
}

}  // namespace weft
