// Reads a file of vertex records in parallel, a frame at a time.

#ifndef WEFT_IO_STORE_VERTEX_RUNS_H_
#define WEFT_IO_STORE_VERTEX_RUNS_H_

#include <functional>
#include <span>

#include "absl/status/status.h"

#include "io/process/workspace.h"
#include "io/store/layout.h"
#include "io/store/record_file.h"

namespace weft {

inline constexpr size_t kFrameVertices =
    kRecordFrameBytes / sizeof(VertexRecord);

class VertexRuns {
 public:
  // No other run in flight has the same `slot`.
  using Step = std::function<absl::Status(size_t slot, Range vertices,
                                          std::span<VertexRecord> records)>;

  // For the first `count` of the `records`. The caller's steps take
  // `slot_bytes` for each run in flight.
  VertexRuns(Workspace& workspace, RecordReader records, size_t count,
             uint64_t slot_bytes = 0);

  size_t slots() const { return slots_.count; }

  // Runs `work` on many runs at a time, then `finish` on each in order. Either
  // may be empty. Call it once.
  absl::Status ForEach(const Step& work, const Step& finish);
  absl::Status Visit(bool in_order, const Step& step) {
    return in_order ? ForEach(nullptr, step) : ForEach(step, nullptr);
  }

 private:
  Workspace& workspace_;
  RecordReader records_;
  const size_t count_;
  const SpareSlots slots_;
};

}  // namespace weft

#endif  // WEFT_IO_STORE_VERTEX_RUNS_H_
