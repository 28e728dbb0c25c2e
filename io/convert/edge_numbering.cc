#include "io/convert/edge_numbering.h"

#include "io/store/layout.h"

namespace weft {

absl::StatusOr<std::unique_ptr<EdgeNumbering>> EdgeNumbering::Create(
    Workspace& workspace) {
  WEFT_ASSIGN_OR_RETURN(File spool, workspace.NewScratchFile());
  PerSide<File> runs;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(runs[side], workspace.NewScratchFile());
  }
  return std::unique_ptr<EdgeNumbering>(
      new EdgeNumbering(workspace, std::move(spool), std::move(runs)));
}

EdgeNumbering::EdgeNumbering(Workspace& workspace, File spool,
                             PerSide<File> runs)
    : workspace_(workspace),
      spool_(std::move(spool)),
      rankers_{{workspace, std::move(runs.left)},
               {workspace, std::move(runs.right)}} {}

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
  return absl::OkStatus();
}

absl::Status EdgeNumbering::Read(Side row_side, std::span<Edge> edges) {
  WEFT_RETURN_IF_ERROR(spool_.Read(edges));
  while (!edges.empty()) {
    if (next_epoch_ == 0 || edges_read_ == epoch_ends_[next_epoch_ - 1]) {
      ranks_ = {};
      for (const Side side : kSides) {
        WEFT_ASSIGN_OR_RETURN(ranks_[side], rankers_[side].Ranks(next_epoch_));
      }
      ++next_epoch_;
    }
    const size_t count = std::min<uint64_t>(
        edges.size(), epoch_ends_[next_epoch_ - 1] - edges_read_);
    for (Edge& edge : edges.first(count)) {
      const uint32_t left = ranks_.left[edge.row];
      const uint32_t right = ranks_.right[edge.column];
      edge.row = row_side == Side::kLeft ? left : right;
      edge.column = row_side == Side::kLeft ? right : left;
    }
    edges_read_ += count;
    edges = edges.subspan(count);
  }
  if (edges_read_ == size()) ranks_ = {};
  return absl::OkStatus();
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
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(rankers_[side].EndEpoch(dictionaries_[side]));
  return absl::OkStatus();
}

}  // namespace weft
