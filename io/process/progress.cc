#include "io/process/progress.h"

#include <algorithm>

#include "io/file/io_meter.h"
#include "io/process/machine.h"

namespace weft {

void Progress::Begin(std::string name, uint64_t total) {
  if (is_paused_) return;
  const std::scoped_lock lock(mutex_);
  ClosePhase();
  phases_.push_back({.name = std::move(name), .total = total});
  start_ = std::chrono::steady_clock::now();
  if (listener_.on_progress) listener_.on_progress(phases_.back());
}

void Progress::Advance(uint64_t units) {
  if (is_paused_) return;
  const std::scoped_lock lock(mutex_);
  if (phases_.empty()) return;
  UpdateClock();
  phases_.back().done += units;
  if (listener_.on_progress) listener_.on_progress(phases_.back());
}

void Progress::ForgetTotal() {
  const std::scoped_lock lock(mutex_);
  if (!phases_.empty()) phases_.back().total = 0;
}

void Progress::End() {
  const std::scoped_lock lock(mutex_);
  if (listener_.on_end) listener_.on_end();
}

void Progress::Notice(const std::string& text) {
  const std::scoped_lock lock(mutex_);
  if (std::ranges::count(notices_, text) > 0) return;
  notices_.push_back(text);
  if (listener_.on_notice) listener_.on_notice(text);
}

void Progress::Warn(const std::string& text) {
  const std::scoped_lock lock(mutex_);
  if (std::ranges::count(warnings_, text) > 0) return;
  warnings_.push_back(text);
  notices_.push_back("warning: " + text);
  if (listener_.on_warning) {
    listener_.on_warning(text);
  } else if (listener_.on_notice) {
    listener_.on_notice(notices_.back());
  }
}

std::vector<Phase> Progress::Phases() {
  const std::scoped_lock lock(mutex_);
  ClosePhase();
  return phases_;
}

std::vector<std::string> Progress::Notices() {
  const std::scoped_lock lock(mutex_);
  return notices_;
}

std::vector<std::string> Progress::Warnings() {
  const std::scoped_lock lock(mutex_);
  return warnings_;
}

void Progress::UpdateClock() {
  phases_.back().seconds =
      std::chrono::duration<double>(std::chrono::steady_clock::now() - start_)
          .count();
}

void Progress::ClosePhase() {
  if (phases_.empty()) return;
  UpdateClock();
  phases_.back().peak_resident_bytes = PeakResidentBytes();
  if (const auto& meter = MeterOfThread())
    phases_.back().moved_bytes = meter->moved_bytes();
}

}  // namespace weft
