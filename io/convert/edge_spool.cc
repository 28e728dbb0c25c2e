#include "io/convert/edge_spool.h"

#include <algorithm>

#include "io/convert/edge_packing.h"

namespace weft {
namespace {

constexpr size_t kFrameEdges = 16384;
constexpr uint64_t kReleaseBytes = 32 * kMiB;

}  // namespace

absl::Status EdgeSpool::Append(std::span<const Edge> edges) {
  for (size_t i = 0; i < edges.size(); i += kFrameEdges) {
    WEFT_RETURN_IF_ERROR(
        AppendFrame(edges.subspan(i, std::min(kFrameEdges, edges.size() - i))));
  }
  return absl::OkStatus();
}

absl::Status EdgeSpool::Read(std::span<Edge> edges) {
  while (!edges.empty()) {
    if (position_ == frame_.size()) WEFT_RETURN_IF_ERROR(ReadFrame());
    const size_t count = std::min(edges.size(), frame_.size() - position_);
    std::copy_n(&frame_[position_], count, edges.begin());
    position_ += count;
    edges = edges.subspan(count);
  }
  return absl::OkStatus();
}

absl::Status EdgeSpool::AppendFrame(std::span<const Edge> edges) {
  packed_.resize(std::max(packed_.size(), FrameRoom(edges.size())));
  const size_t bytes = PackFrame(edges, packed_.data(), keeps_rows_);
  size_ += edges.size();
  written_ += bytes;
  return file_.WriteAt(written_ - bytes, {packed_.data(), bytes});
}

absl::Status EdgeSpool::ReadFrame() {
  FrameHeader header;
  WEFT_RETURN_IF_ERROR(file_.ReadAt(read_, &header, sizeof header));
  WEFT_RETURN_IF_ERROR(
      file_.ReadAt(read_ + sizeof header, packed_.data(), header.body_bytes()));
  read_ += sizeof header + header.body_bytes();
  if (read_ >= released_ + kReleaseBytes) {
    file_.WillNeverRead(released_, kReleaseBytes);
    released_ += kReleaseBytes;
  }

  frame_.resize(header.edges);
  position_ = 0;
  UnpackFrame(header, packed_.data(), frame_.data());
  return absl::OkStatus();
}

}  // namespace weft
