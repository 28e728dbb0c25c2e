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

absl::Status EdgeSpool::AppendFrame(std::span<const Edge> edges) {
  packed_.resize(std::max(packed_.size(), FrameRoom(edges.size())));
  const size_t bytes = PackFrame(edges, packed_.data(), row_mask_);
  size_ += edges.size();
  written_ += bytes;
  return file_.WriteAt(written_ - bytes, {packed_.data(), bytes});
}

absl::StatusOr<std::span<Edge>> EdgeSpool::Next() {
  if (read_ == written_) return std::span<Edge>();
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
  UnpackFrame(header, packed_.data(), frame_.data());
  return frame_;
}

}  // namespace weft
