#include "io/parallel/share_out.h"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <cstring>

#include "io/memory/byte_size.h"
#include "io/parallel/earliest_error.h"
#include "io/parallel/work_meter.h"
#include "io/status.h"

namespace weft {

absl::Status ShareOut(
    Workspace& workspace, size_t workers, size_t items,
    absl::FunctionRef<absl::Status(size_t worker, size_t item)> work) {
  if (std::min({workers, items, workspace.threads()}) <= 1) {
    for (size_t item = 0; item < items; ++item)
      WEFT_RETURN_IF_ERROR(work(0, item));
    return absl::OkStatus();
  }
  ParallelStep step(workspace.threads());
  // Too few workers lengthen the span. Too few threads do not: that is what the
  // span is to tell.
  if (workers < workspace.threads()) step.LimitTo(workers);
  EarliestError error;
  std::atomic<size_t> next = 0;
  const auto drain = [&](size_t worker) {
    for (size_t item = next++; item < items && !error.IsAtOrBefore(item);
         item = next++)
      step.Run(0, [&] { error.Note(item, work(worker, item)); });
  };
  workspace.Execute([&] {
    tbb::parallel_for(size_t{0},
                      std::min({workers, items, workspace.threads()}), drain,
                      tbb::simple_partitioner());
  });
  return error.status();
}

void ForEachRun(Workspace& workspace, size_t size,
                absl::FunctionRef<void(Range run)> work, size_t length) {
  ShareOut(workspace, workspace.threads(), CeilDiv(size, length),
           [&](size_t /*worker*/, size_t run) {
             work(Slice(run * length, length, size));
             return absl::OkStatus();
           })
      .IgnoreError();
}

void ClearInParallel(Workspace& workspace, std::span<char> bytes) {
  workspace.Execute([&] {
    tbb::this_task_arena::isolate([&] {
      ForEachRun(
          workspace, bytes.size(),
          [&](Range run) { std::memset(&bytes[run.begin], 0, run.size()); },
          256 * kKiB);
    });
  });
}

}  // namespace weft
