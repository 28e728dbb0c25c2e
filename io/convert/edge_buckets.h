// Edges in scratch space, dealt out by ranges of rows.

#ifndef WEFT_IO_CONVERT_EDGE_BUCKETS_H_
#define WEFT_IO_CONVERT_EDGE_BUCKETS_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "io/graph.h"
#include "io/memory/buffer.h"
#include "io/process/workspace.h"

namespace weft {

// Each bucket's rows come before the next one's. The ranges are of equal width,
// so some buckets can be far larger than others. Add() all edges, Seal(), and
// then Take() them.
class EdgeBuckets {
 public:
  // A bucket is written and read by frames of so many edges.
  static constexpr size_t kFrameEdges = 8192;

  // For `edges` edges whose rows are under `rows`. Until Seal(), it holds up to
  // `memory` bytes, or one frame.
  static absl::StatusOr<EdgeBuckets> Create(Workspace& workspace, uint64_t rows,
                                            uint64_t edges, uint64_t memory);

  absl::Status Add(std::span<const Edge> edges);
  absl::Status Seal();

  size_t size() const { return buckets_.size(); }
  uint64_t untaken(size_t bucket) const { return buckets_[bucket].edges; }

  // Moves as many frames of a bucket as fit to `room`, and returns the number
  // of their edges. Calls for different buckets may run at the same time.
  absl::StatusOr<size_t> Take(size_t bucket, std::span<Edge> room);

 private:
  struct Bucket {
    // In the file, each frame starts with the place of its bucket's previous
    // one.
    Range last_frame;
    uint64_t edges = 0;
  };

  absl::Status WriteFrame(size_t bucket, size_t edges);

  File file_;
  uint64_t written_ = 0;
  bool is_short_of_space_ = false;
  int shift_ = 0;  // From a row to its bucket.
  std::vector<Bucket> buckets_;
  Buffer<Edge> open_frames_;
  std::string packed_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_BUCKETS_H_
