#include "io/convert/edge_buckets.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <numeric>

#include "io/convert/edge_packing.h"
#include "io/process/machine.h"

namespace weft {
namespace {

// A bucket of about this size is sorted inside the processor's cache.
constexpr uint64_t kBucketEdges = 1 << 17;
// With more, the ends of the open frames would not stay in the cache.
constexpr uint64_t kMostBuckets = 2048;

// Smaller frames would be too small to read from a disk one by one.
constexpr size_t kLeastFrameEdges = 2048;
constexpr size_t kRecordRoom =
    sizeof(Range) + FrameRoom(EdgeBuckets::kFrameEdges);

// The bucket of each slice stays in the cache too.
constexpr uint64_t kMostSlices = 8192;

// Gives each of the `count` buckets about as much weight.
std::vector<uint16_t> BucketsOfSlices(const UnsortedEdges& input, int shift,
                                      uint64_t count) {
  // The sample counts for three quarters, so that no bucket is very wide
  // either.
  const size_t slices = (input.rows >> shift) + 1;
  std::vector<uint64_t> weights(slices, input.some_rows.size() + 1);
  for (const uint64_t row : input.some_rows)
    weights[row >> shift] += 3 * slices;
  const uint64_t total = std::reduce(weights.begin(), weights.end());
  std::vector<uint16_t> buckets;
  for (uint64_t before = 0, bucket = 0, share = 0;
       const uint64_t weight : weights) {
    const uint64_t next_share =
        std::exchange(before, before + weight) * count / total;
    bucket += next_share != std::exchange(share, next_share) ? 1 : 0;
    buckets.push_back(bucket);
  }
  return buckets;
}

}  // namespace

absl::StatusOr<EdgeBuckets> EdgeBuckets::Create(Workspace& workspace,
                                                const UnsortedEdges& input,
                                                uint64_t memory) {
  const uint64_t edges = input.edges;
  // A small graph gets small buckets, so that each thread has some.
  const uint64_t wanted =
      std::max(edges / kBucketEdges,
               std::min(edges / (4 * kFrameEdges), 4 * workspace.threads()));
  EdgeBuckets buckets;
  while (input.rows >> buckets.shift_ >= kMostSlices) ++buckets.shift_;
  buckets.bucket_of_slice_ = BucketsOfSlices(
      input, buckets.shift_,
      std::clamp<uint64_t>(
          std::min(wanted, memory / (kFrameEdges * sizeof(Edge))), 1,
          kMostBuckets));
  const size_t count = buckets.bucket_of_slice_.back() + 1;

  const uint64_t open_edges = memory / sizeof(Edge) / count;
  // All open frames together should hold fewer edges than there are, and if
  // they can, a quarter as many.
  buckets.dealers_.resize(std::clamp<uint64_t>(
      std::min(open_edges, edges / count) / kLeastFrameEdges, 1,
      std::min(workspace.threads(), MostFilesForStep())));
  buckets.frame_edges_ =
      std::clamp(std::bit_floor(std::min(open_edges, edges / 4 / count) /
                                buckets.dealers()),
                 kLeastFrameEdges, kFrameEdges);
  for (Dealer& dealer : buckets.dealers_) {
    dealer.buckets.resize(count);
    dealer.packed.resize(kRecordRoom);
    WEFT_ASSIGN_OR_RETURN(
        dealer.open_frames,
        Buffer<Edge>::Allocate(workspace.ledger(), count * buckets.frame_edges_,
                               "sorting the edges", Fill::kAnything));
    WEFT_ASSIGN_OR_RETURN(dealer.file, workspace.NewScratchFile());
  }
  // The buckets, sorted runs of them and the merged edges could all exist at
  // once.
  WEFT_ASSIGN_OR_RETURN(const uint64_t free, FreeSpace(workspace.scratch()));
  buckets.is_short_of_space_ = free < 4 * edges * sizeof(Edge);
  return buckets;
}

absl::Status EdgeBuckets::Add(size_t dealer, std::span<const Edge> edges) {
  Dealer& own = dealers_[dealer];
  Bucket* const buckets = own.buckets.data();
  Edge* const frames = own.open_frames.data();
  const uint16_t* const bucket_of_slice = bucket_of_slice_.data();
  const size_t last = frame_edges_ - 1;
  for (const int shift = shift_; const Edge& edge : edges) {
    const size_t bucket = bucket_of_slice[edge.row >> shift];
    const size_t place = buckets[bucket].edges++ & last;
    Edge* const frame = &frames[bucket * (last + 1)];
    // There are too many frames for the processor to see that each is filled in
    // order.
    __builtin_prefetch(frame + ((place + 16) & last));
    frame[place] = edge;
    if (place == last) WEFT_RETURN_IF_ERROR(WriteFrame(own, bucket, last + 1));
  }
  return absl::OkStatus();
}

absl::Status EdgeBuckets::Seal(Workspace& workspace) {
  return ShareOut(
      workspace, dealers(), dealers(), [&](size_t /*worker*/, size_t i) {
        for (size_t bucket = 0; bucket < size(); ++bucket) {
          if (const size_t rest =
                  dealers_[i].buckets[bucket].edges % frame_edges_;
              rest > 0)
            WEFT_RETURN_IF_ERROR(WriteFrame(dealers_[i], bucket, rest));
        }
        dealers_[i].open_frames = {};
        dealers_[i].packed.clear();
        dealers_[i].packed.shrink_to_fit();
        return absl::OkStatus();
      });
}

uint64_t EdgeBuckets::untaken(size_t bucket) const {
  uint64_t edges = 0;
  for (const Dealer& dealer : dealers_) edges += dealer.buckets[bucket].edges;
  return edges;
}

absl::StatusOr<size_t> EdgeBuckets::Take(size_t bucket, std::span<Edge> room) {
  std::string record(kRecordRoom, 0);
  size_t taken = 0;
  for (Dealer& dealer : dealers_) {
    auto& [frame, edges] = dealer.buckets[bucket];
    while (edges > 0 && std::min(edges, frame_edges_) <= room.size() - taken) {
      WEFT_RETURN_IF_ERROR(
          dealer.file.ReadAt(frame.begin, record.data(), frame.size()));
      // So many small holes are slow to make.
      if (is_short_of_space_)
        dealer.file.WillNeverRead(frame.begin, frame.size());
      FrameHeader header;
      std::memcpy(&frame, record.data(), sizeof frame);
      std::memcpy(&header, &record[sizeof frame], sizeof header);
      UnpackFrame(header, &record[sizeof frame + sizeof header], &room[taken]);
      taken += header.edges;
      edges -= header.edges;
    }
  }
  return taken;
}

absl::Status EdgeBuckets::WriteFrame(Dealer& dealer, size_t bucket,
                                     size_t edges) const {
  Range& frame = dealer.buckets[bucket].last_frame;
  std::memcpy(dealer.packed.data(), &frame, sizeof frame);
  const size_t bytes =
      sizeof frame +
      PackFrame({&dealer.open_frames[bucket * frame_edges_], edges},
                &dealer.packed[sizeof frame]);
  frame = {dealer.written, dealer.written + bytes};
  dealer.written += bytes;
  return dealer.file.WriteAt(frame.begin, {dealer.packed.data(), bytes});
}

}  // namespace weft
