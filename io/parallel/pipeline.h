// Parallel work on a sequence of items, with results taken in order.

#ifndef WEFT_IO_PARALLEL_PIPELINE_H_
#define WEFT_IO_PARALLEL_PIPELINE_H_

#include <cstddef>
#include <functional>
#include <initializer_list>

#include "io/process/workspace.h"

namespace weft {

// An item lives in one of `slots` places that the caller owns, and each stage
// is told which. `work` and `finish` may be empty.
struct Pipeline {
  size_t slots = 1;
  // One call at a time. Fills the slot, or returns false at the end.
  std::function<absl::StatusOr<bool>(size_t slot)> read;
  // Many calls at a time.
  std::function<absl::Status(size_t slot)> work;
  // One call at a time, in the order of reading.
  std::function<absl::Status(size_t slot)> finish;
};

// Returns the error of the earliest item that failed, whatever the timing.
absl::Status RunPipeline(Workspace& workspace, const Pipeline& pipeline);

// Calls `work(worker, item)` for each item under `items`, in no fixed order.
// `worker` is under `workers`, and no two calls with the same one overlap.
void ShareOut(Workspace& workspace, size_t workers, size_t items,
              absl::FunctionRef<void(size_t worker, size_t item)> work);

// Starts the tasks in order, two at a time if a thread is free. Returns the
// error of the earliest one that failed.
absl::Status RunTwoAtATime(
    Workspace& workspace,
    std::initializer_list<absl::FunctionRef<absl::Status()>> tasks);

}  // namespace weft

#endif  // WEFT_IO_PARALLEL_PIPELINE_H_
