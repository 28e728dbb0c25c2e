#include "io/parallel/pipeline.h"

#include <atomic>
#include <vector>

#include "oneapi/tbb/parallel_for.h"
#include "oneapi/tbb/parallel_pipeline.h"

namespace weft {

absl::Status RunPipeline(Workspace& workspace, const Pipeline& pipeline) {
  std::vector<absl::Status> outcomes(pipeline.slots);
  absl::Status first_error;
  std::atomic<bool> stop = false;
  size_t items = 0;

  const auto read = [&](tbb::flow_control& control) {
    // Items finish in order, so the slots come free in turn.
    const size_t slot = items++ % pipeline.slots;
    const absl::StatusOr<bool> more = stop ? false : pipeline.read(slot);
    if (more.ok() && !*more) {
      control.stop();
    } else {
      outcomes[slot] = more.status();
      if (!more.ok()) stop = true;
    }
    return slot;
  };
  const auto work = [&](size_t slot) {
    if (outcomes[slot].ok() && pipeline.work)
      outcomes[slot] = pipeline.work(slot);
    return slot;
  };
  const auto finish = [&](size_t slot) {
    first_error.Update(outcomes[slot]);
    first_error.Update(workspace.CheckCancelled());
    if (first_error.ok() && pipeline.finish)
      first_error = pipeline.finish(slot);
    if (!first_error.ok()) stop = true;
  };
  workspace.Execute([&] {
    using tbb::filter_mode;
    tbb::parallel_pipeline(
        pipeline.slots,
        tbb::make_filter<void, size_t>(filter_mode::serial_in_order, read) &
            tbb::make_filter<size_t, size_t>(filter_mode::parallel, work) &
            tbb::make_filter<size_t, void>(filter_mode::serial_in_order,
                                           finish));
  });
  return first_error;
}

void ShareOut(Workspace& workspace, size_t workers, size_t items,
              absl::FunctionRef<void(size_t worker, size_t item)> work) {
  std::atomic<size_t> next = 0;
  const auto drain = [&](size_t worker) {
    for (size_t item = next++; item < items; item = next++) work(worker, item);
  };
  workers = std::min(workers, items);
  if (workers <= 1) return drain(0);
  workspace.Execute([&] {
    tbb::parallel_for(size_t{0}, workers, drain, tbb::simple_partitioner());
  });
}

absl::Status RunTwoAtATime(
    Workspace& workspace,
    std::initializer_list<absl::FunctionRef<absl::Status()>> tasks) {
  std::vector<absl::Status> outcomes(tasks.size());
  ShareOut(workspace, 2, tasks.size(), [&](size_t /*worker*/, size_t task) {
    outcomes[task] = std::data(tasks)[task]();
  });
  for (const absl::Status& outcome : outcomes) WEFT_RETURN_IF_ERROR(outcome);
  return absl::OkStatus();
}

}  // namespace weft
