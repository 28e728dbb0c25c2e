// How far a job could use more cores, told by the CPU clocks of the threads
// that it has.

#ifndef WEFT_IO_PARALLEL_WORK_METER_H_
#define WEFT_IO_PARALLEL_WORK_METER_H_

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "absl/functional/function_ref.h"

namespace weft {

using Nanoseconds = int64_t;

struct WorkAndSpan {
  Nanoseconds work = 0;  // Of all threads together, without their waiting.
  Nanoseconds span = 0;  // The longest chain that has to run in order.
  // The least time with a core for each thread: no parallel step is shorter
  // than its span, or than its work shared evenly.
  Nanoseconds least_time = 0;
};

// Measures this thread from now on, with the parallel steps that it starts.
// Without one, no clock is read.
class WorkMeter {
 public:
  WorkMeter();
  ~WorkMeter();
  WorkMeter(const WorkMeter&) = delete;
  WorkMeter& operator=(const WorkMeter&) = delete;

  // Null inside a parallel step that has not started a task on this thread.
  static WorkMeter* OfThread();

  // Call it on the meter's thread, outside any step that it has started.
  WorkAndSpan Read();

 private:
  friend class ParallelStep;

  WorkMeter* const outer_;
  Nanoseconds last_reading_;
  WorkAndSpan total_;
};

// Each parallel primitive holds one while it runs, and tells it the order of
// its tasks.
class ParallelStep {
 public:
  explicit ParallelStep(size_t threads);
  ~ParallelStep();
  ParallelStep(const ParallelStep&) = delete;
  ParallelStep& operator=(const ParallelStep&) = delete;

  // Runs a task that could begin at `start` if there were cores enough, and
  // returns when it would end. Times count from the start of the step.
  // Thread-safe.
  Nanoseconds Run(Nanoseconds start, absl::FunctionRef<void()> task);

  // Says that no more than `count` tasks can run at one time.
  void LimitTo(size_t count) { most_at_once_ = count; }

 private:
  WorkMeter* const caller_;
  const size_t threads_;
  size_t most_at_once_ = INT32_MAX;
  std::atomic<Nanoseconds> work_ = 0;
  std::atomic<Nanoseconds> span_ = 0;
};

// Raises `value` to `least`, if it is lower.
inline void RaiseTo(std::atomic<Nanoseconds>& value, Nanoseconds least) {
  for (Nanoseconds seen = value;
       seen < least && !value.compare_exchange_weak(seen, least);) {
  }
}

}  // namespace weft

#endif  // WEFT_IO_PARALLEL_WORK_METER_H_
