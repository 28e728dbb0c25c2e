#include "io/parallel/work_meter.h"

#include <algorithm>
#include <ctime>
#include <utility>

namespace weft {
namespace {

WorkMeter*& CurrentWorkMeter() {
  thread_local WorkMeter* meter = nullptr;
  return meter;
}

Nanoseconds ThreadClock() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return now.tv_sec * Nanoseconds{1'000'000'000} + now.tv_nsec;
}

}  // namespace

WorkMeter::WorkMeter()
    : outer_(std::exchange(CurrentWorkMeter(), this)),
      last_reading_(ThreadClock()) {}

WorkMeter::~WorkMeter() { CurrentWorkMeter() = outer_; }

WorkMeter* WorkMeter::OfThread() { return CurrentWorkMeter(); }

WorkAndSpan WorkMeter::Read() {
  const Nanoseconds now = ThreadClock();
  const Nanoseconds serial = now - std::exchange(last_reading_, now);
  total_.work += serial;
  total_.span += serial;
  total_.least_time += serial;
  return total_;
}

ParallelStep::ParallelStep(size_t threads)
    : caller_(std::exchange(CurrentWorkMeter(), nullptr)), threads_(threads) {
  if (caller_ != nullptr) caller_->Read();
}

ParallelStep::~ParallelStep() {
  CurrentWorkMeter() = caller_;
  if (caller_ == nullptr) return;
  const auto shared_by = [this](size_t count) {
    return work_ / static_cast<Nanoseconds>(count);
  };
  RaiseTo(span_, shared_by(most_at_once_));
  caller_->total_.work += work_;
  caller_->total_.span += span_;
  caller_->total_.least_time += std::max(span_.load(), shared_by(threads_));
  caller_->last_reading_ = ThreadClock();
}

Nanoseconds ParallelStep::Run(Nanoseconds start,
                              absl::FunctionRef<void()> task) {
  if (caller_ == nullptr) {
    task();
    return 0;
  }
  WorkMeter meter;
  task();
  const WorkAndSpan cost = meter.Read();
  work_ += cost.work;
  RaiseTo(span_, start + cost.span);
  return start + cost.span;
}

}  // namespace weft
