// Edges that wait in scratch space between two stages of conversion.

#ifndef WEFT_IO_CONVERT_EDGE_SPOOL_H_
#define WEFT_IO_CONVERT_EDGE_SPOOL_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

#include "io/file/file.h"
#include "io/graph.h"
#include "io/memory/byte_size.h"

namespace weft {

// First in, first out, and read once: the disk gets its space back as the
// reader goes. Edges are kept in packed frames. Not thread-safe.
class EdgeSpool {
 public:
  // See EdgePacking for `row_mask`.
  explicit EdgeSpool(File scratch, uint32_t row_mask = UINT32_MAX)
      : file_(std::move(scratch)), row_mask_(row_mask) {}

  absl::Status Append(std::span<const Edge> edges);
  // Some or all of the edges of one Append(), or none at the end. They last
  // until the next call.
  absl::StatusOr<std::span<Edge>> Next();

  // Of all that was ever appended.
  uint64_t size() const { return size_; }
  uint64_t bytes() const { return written_; }

 private:
  absl::Status AppendFrame(std::span<const Edge> edges);

  File file_;
  uint32_t row_mask_;
  uint64_t size_ = 0;
  uint64_t written_ = 0;
  uint64_t read_ = 0;
  uint64_t released_ = 0;
  std::string packed_;
  std::vector<Edge> frame_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_SPOOL_H_
