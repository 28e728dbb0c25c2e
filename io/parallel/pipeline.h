// Parallel work on a sequence of items, with results taken in order.

#ifndef WEFT_IO_PARALLEL_PIPELINE_H_
#define WEFT_IO_PARALLEL_PIPELINE_H_

#include <cstddef>
#include <functional>

#include "absl/status/statusor.h"

#include "io/process/workspace.h"

namespace weft {

// An item lives in one of `slots` places that the caller owns, and each stage
// is told which. Any free slot may be the next. It takes the stages in the
// order below. All but `read` may be empty.
struct Pipeline {
  size_t slots = 1;
  // One call at a time. Fills the slot, or returns false at the end.
  std::function<absl::StatusOr<bool>(size_t slot)> read;
  // Many calls at a time.
  std::function<absl::Status(size_t slot)> work;
  // Each of the `lanes` takes every item, one at a time and in the order of
  // reading. They run side by side.
  size_t lanes = 0;
  std::function<absl::Status(size_t slot, size_t lane)> lane;
  // One call at a time, in the order of reading.
  std::function<absl::Status(size_t slot)> finish;
};

// Returns the error of the earliest item that failed, whatever the timing.
absl::Status RunPipeline(Workspace& workspace, const Pipeline& pipeline);

}  // namespace weft

#endif  // WEFT_IO_PARALLEL_PIPELINE_H_
