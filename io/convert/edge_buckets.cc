#include "io/convert/edge_buckets.h"

#include <algorithm>
#include <cstring>

#include "io/convert/edge_packing.h"

namespace weft {
namespace {

// A bucket of about this size is sorted inside the processor's cache.
constexpr uint64_t kBucketEdges = 1 << 17;
// With more, the ends of the open frames would not stay in the cache.
constexpr uint64_t kMostBuckets = 2048;

constexpr size_t kRecordRoom =
    sizeof(Range) + FrameRoom(EdgeBuckets::kFrameEdges);

}  // namespace

absl::StatusOr<EdgeBuckets> EdgeBuckets::Create(Workspace& workspace,
                                                uint64_t rows, uint64_t edges,
                                                uint64_t memory) {
  const uint64_t most = std::clamp<uint64_t>(
      std::min(edges / kBucketEdges, memory / (kFrameEdges * sizeof(Edge))), 1,
      kMostBuckets);
  EdgeBuckets buckets;
  while (rows >> buckets.shift_ >= most) ++buckets.shift_;
  buckets.buckets_.resize((rows >> buckets.shift_) + 1);
  buckets.packed_.resize(kRecordRoom);
  WEFT_ASSIGN_OR_RETURN(
      buckets.open_frames_,
      Buffer<Edge>::Allocate(workspace.ledger(), buckets.size() * kFrameEdges,
                             "sorting the edges"));
  WEFT_ASSIGN_OR_RETURN(buckets.file_, workspace.NewScratchFile());
  // The buckets, sorted runs of them and the merged edges could all exist at
  // once.
  WEFT_ASSIGN_OR_RETURN(const uint64_t free, FreeSpace(workspace.scratch()));
  buckets.is_short_of_space_ = free < 4 * edges * sizeof(Edge);
  return buckets;
}

absl::Status EdgeBuckets::Add(std::span<const Edge> edges) {
  for (const Edge& edge : edges) {
    const size_t bucket = uint64_t{edge.row} >> shift_;
    const size_t place = buckets_[bucket].edges++ % kFrameEdges;
    Edge* const frame = &open_frames_[bucket * kFrameEdges];
    // There are too many frames for the processor to see that each is filled in
    // order.
    __builtin_prefetch(frame + (place + 16) % kFrameEdges);
    frame[place] = edge;
    if (place + 1 == kFrameEdges)
      WEFT_RETURN_IF_ERROR(WriteFrame(bucket, kFrameEdges));
  }
  return absl::OkStatus();
}

absl::Status EdgeBuckets::Seal() {
  for (size_t bucket = 0; bucket < size(); ++bucket) {
    if (const size_t rest = untaken(bucket) % kFrameEdges; rest > 0)
      WEFT_RETURN_IF_ERROR(WriteFrame(bucket, rest));
  }
  open_frames_ = {};
  return absl::OkStatus();
}

absl::StatusOr<size_t> EdgeBuckets::Take(size_t bucket, std::span<Edge> room) {
  auto& [frame, edges] = buckets_[bucket];
  std::string record(kRecordRoom, 0);
  size_t taken = 0;
  while (edges > 0 && std::min(edges, kFrameEdges) <= room.size() - taken) {
    WEFT_RETURN_IF_ERROR(
        file_.ReadAt(frame.begin, record.data(), frame.size()));
    // So many small holes are slow to make.
    if (is_short_of_space_) file_.WillNeverRead(frame.begin, frame.size());
    FrameHeader header;
    std::memcpy(&frame, record.data(), sizeof frame);
    std::memcpy(&header, &record[sizeof frame], sizeof header);
    UnpackFrame(header, &record[sizeof frame + sizeof header], &room[taken]);
    taken += header.edges;
    edges -= header.edges;
  }
  return taken;
}

absl::Status EdgeBuckets::WriteFrame(size_t bucket, size_t edges) {
  Range& frame = buckets_[bucket].last_frame;
  std::memcpy(packed_.data(), &frame, sizeof frame);
  const size_t bytes =
      sizeof frame + PackFrame({&open_frames_[bucket * kFrameEdges], edges},
                               &packed_[sizeof frame]);
  frame = {written_, written_ + bytes};
  written_ += bytes;
  return file_.WriteAt(frame.begin, {packed_.data(), bytes});
}

}  // namespace weft
