// Edges in scratch space, dealt out by ranges of rows.

#ifndef WEFT_IO_CONVERT_EDGE_BUCKETS_H_
#define WEFT_IO_CONVERT_EDGE_BUCKETS_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "io/convert/edge_flow.h"
#include "io/graph.h"
#include "io/memory/buffer.h"
#include "io/parallel/share_out.h"
#include "io/process/workspace.h"

namespace weft {

// Each bucket's rows come before the next one's. The ranges follow a sample of
// the edges, or else are of equal width. Either way some buckets can be far
// larger than others. Add() all edges, Seal(), and then Take() them.
class EdgeBuckets {
 public:
  // A bucket is written and read by frames of at most so many edges.
  static constexpr size_t kFrameEdges = 8192;

  // Until Seal(), it holds up to `memory` bytes, or one frame.
  static absl::StatusOr<EdgeBuckets> Create(Workspace& workspace,
                                            const UnsortedEdges& input,
                                            uint64_t memory);

  // A dealer is one thread's frames and file, so calls for different dealers
  // may overlap.
  size_t dealers() const { return dealers_.size(); }
  absl::Status Add(size_t dealer, std::span<const Edge> edges);
  absl::Status Seal(Workspace& workspace);

  size_t size() const { return dealers_.front().buckets.size(); }
  uint64_t untaken(size_t bucket) const;

  // Moves as many frames of a bucket as fit to `room`, and returns the number
  // of their edges. Calls for different buckets may run at the same time.
  absl::StatusOr<size_t> Take(size_t bucket, std::span<Edge> room);

  // Closes the dealers' files side by side.
  void Close(Workspace& workspace) { DestroyInParallel(workspace, dealers_); }

 private:
  struct Bucket {
    // In the file, each frame starts with the place of its bucket's previous
    // one.
    Range last_frame;
    uint64_t edges = 0;
  };

  struct Dealer {
    File file;
    uint64_t written = 0;
    std::vector<Bucket> buckets;
    Buffer<Edge> open_frames;
    std::string packed;
  };

  absl::Status WriteFrame(Dealer& dealer, size_t bucket, size_t edges) const;

  bool is_short_of_space_ = false;
  // Rows go by slices of equal width.
  int shift_ = 0;
  std::vector<uint16_t> bucket_of_slice_;
  size_t frame_edges_ = kFrameEdges;
  std::vector<Dealer> dealers_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_BUCKETS_H_
