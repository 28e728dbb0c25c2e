// Edges that wait in scratch space between two stages of conversion.

#ifndef WEFT_IO_CONVERT_EDGE_SPOOL_H_
#define WEFT_IO_CONVERT_EDGE_SPOOL_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "io/file/file.h"
#include "io/graph.h"
#include "io/memory/byte_size.h"

namespace weft {

// First in, first out, and read once: the disk gets its space back as the
// reader goes. Edges are kept in packed frames. Not thread-safe.
class EdgeSpool {
 public:
  // Without `keeps_rows`, the rows that are read back mean nothing.
  explicit EdgeSpool(File scratch, bool keeps_rows = true)
      : file_(std::move(scratch)), keeps_rows_(keeps_rows) {}

  absl::Status Append(std::span<const Edge> edges);
  // Fills `edges`, or fails.
  absl::Status Read(std::span<Edge> edges);

  // Of all that was ever appended.
  uint64_t size() const { return size_; }
  uint64_t bytes() const { return written_; }

 private:
  absl::Status AppendFrame(std::span<const Edge> edges);
  absl::Status ReadFrame();

  File file_;
  bool keeps_rows_;
  uint64_t size_ = 0;
  uint64_t written_ = 0;
  uint64_t read_ = 0;
  uint64_t released_ = 0;
  std::string packed_;
  std::vector<Edge> frame_;
  size_t position_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_SPOOL_H_
