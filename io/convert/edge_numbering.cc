#include "io/convert/edge_numbering.h"

#include <algorithm>

#include "io/store/layout.h"

namespace weft {

absl::StatusOr<std::unique_ptr<EdgeNumbering>> EdgeNumbering::Create(
    Workspace& workspace) {
  WEFT_ASSIGN_OR_RETURN(File spool, workspace.NewScratchFile());
  PerSide<File> runs;
  PerSide<File> numbers;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(runs[side], workspace.NewScratchFile());
    WEFT_ASSIGN_OR_RETURN(numbers[side], workspace.NewScratchFile());
  }
  return std::unique_ptr<EdgeNumbering>(new EdgeNumbering(
      workspace, std::move(spool), std::move(runs), std::move(numbers)));
}

EdgeNumbering::EdgeNumbering(Workspace& workspace, File spool,
                             PerSide<File> runs, PerSide<File> numbers)
    : workspace_(workspace),
      spool_(std::move(spool)),
      rankers_{{workspace, std::move(runs.left), std::move(numbers.left)},
               {workspace, std::move(runs.right), std::move(numbers.right)}} {}

// The store's ids make an epoch of their own, which has no edges.
absl::Status EdgeNumbering::AddIdsOf(const Store& store) {
  epoch_ends_.push_back(0);
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(rankers_[side].AddEpoch(
        [&](IdRanker::IdVisit visit) { return store.ForEachId(side, visit); }));
  }
  return absl::OkStatus();
}

absl::Status EdgeNumbering::Add(const EdgeBatch& batch) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const bool fits, MakeRoom(batch));
    if (fits) break;
    WEFT_RETURN_IF_ERROR(EndEpoch());
  }
  numbered_.resize(batch.size());
  for (size_t i = 0; i < batch.size(); ++i)
    numbered_[i].weight = batch.weights()[i];
  dictionaries_.left.Number(batch.ids(Side::kLeft), numbered_, &Edge::row);
  dictionaries_.right.Number(batch.ids(Side::kRight), numbered_, &Edge::column);
  return spool_.Append(numbered_);
}

absl::Status EdgeNumbering::RankIds(Directory& directory, Manifest& manifest) {
  workspace_.progress().Begin("sort ids");
  WEFT_RETURN_IF_ERROR(EndEpoch());
  for (const Side side : kSides) {
    RecordWriter ids(directory, IdsFile(side));
    WEFT_ASSIGN_OR_RETURN(manifest.vertices[side], rankers_[side].Merge(ids));
    WEFT_RETURN_IF_ERROR(ids.Finish(manifest));
  }
  vertices_ = manifest.vertices;
  return absl::OkStatus();
}

UnsortedEdges EdgeNumbering::Edges(Side row_side) {
  uint64_t largest_ranks = 0;
  for (size_t epoch = 0; epoch < epoch_ends_.size(); ++epoch) {
    if (epoch_ends_[epoch] == 0) continue;
    largest_ranks =
        std::max(largest_ranks, rankers_.left.ranks_bytes(epoch) +
                                    rankers_.right.ranks_bytes(epoch));
  }
  return {.edges = spool_.size(),
          .rows = vertices_[row_side],
          .drain =
              [this, row_side](EdgeVisit visit) {
                return Relay(
                    workspace_,
                    [&](std::span<Edge> room) { return Read(row_side, room); },
                    visit);
              },
          .footprint = largest_ranks + RelayFootprint(workspace_.ledger()),
          .scratch_bytes = spool_.bytes()};
}

absl::StatusOr<size_t> EdgeNumbering::Read(Side row_side,
                                           std::span<Edge> room) {
  if (edges_read_ == epoch_end_) {
    ranks_ = {};
    if (edges_read_ == spool_.size()) return 0;
    const auto end = std::ranges::upper_bound(epoch_ends_, edges_read_);
    epoch_end_ = *end;
    for (const Side side : kSides) {
      WEFT_ASSIGN_OR_RETURN(ranks_[side],
                            rankers_[side].Ranks(end - epoch_ends_.begin()));
    }
  }
  room = room.first(std::min(room.size(), epoch_end_ - edges_read_));
  WEFT_RETURN_IF_ERROR(spool_.Read(room));
  // A short loop has more loads under way at once.
  for (Edge& edge : room) edge.row = ranks_.left[edge.row];
  for (Edge& edge : room) {
    edge.column = ranks_.right[edge.column];
    if (row_side == Side::kRight) std::swap(edge.row, edge.column);
  }
  edges_read_ += room.size();
  return room.size();
}

absl::StatusOr<bool> EdgeNumbering::MakeRoom(const EdgeBatch& batch) {
  // The next input may need memory for its decompressor.
  const uint64_t keep_free = workspace_.ledger().budget() / 8;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(const bool fits,
                          dictionaries_[side].MakeRoom(
                              workspace_.ledger(), batch.ids(side), keep_free));
    if (!fits) return false;
  }
  return true;
}

absl::Status EdgeNumbering::EndEpoch() {
  epoch_ends_.push_back(spool_.size());
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(rankers_[side].AddEpoch([&](IdRanker::IdVisit visit) {
      dictionaries_[side].Drain(workspace_, visit);
      return absl::OkStatus();
    }));
  }
  return absl::OkStatus();
}

}  // namespace weft
