#include "io/process/progress.h"

#include <algorithm>

#include "io/file/io_meter.h"
#include "io/process/machine.h"

namespace weft {

bool Progress::Messages::Add(const std::string& text) {
  constexpr size_t kMostListed = 1000;
  if (!hashes_.insert(std::hash<std::string>()(text)).second) return false;
  if (first_.size() < kMostListed) first_.push_back(text);
  return true;
}

std::vector<std::string> Progress::Messages::List() const {
  std::vector<std::string> list = first_;
  if (hashes_.size() > list.size())
    list.push_back("and " + std::to_string(hashes_.size() - list.size()) +
                   " more");
  return list;
}

void Progress::Begin(std::string name, uint64_t total) {
  if (pauses_ > 0) return;
  const std::scoped_lock lock(mutex_);
  AddCurrentTo(ended_);
  current_ = {.name = std::move(name), .total = total};
  start_ = std::chrono::steady_clock::now();
  if (listener_.on_progress) listener_.on_progress(*current_);
}

void Progress::Advance(uint64_t units) {
  const std::scoped_lock lock(mutex_);
  if (!current_) return;
  current_->seconds = SecondsInPhase();
  if (pauses_ == 0) current_->done += units;
  if (listener_.on_progress) listener_.on_progress(*current_);
}

void Progress::ForgetTotal() {
  const std::scoped_lock lock(mutex_);
  if (current_) current_->total = 0;
}

void Progress::End() {
  const std::scoped_lock lock(mutex_);
  if (listener_.on_end) listener_.on_end();
}

void Progress::Notice(const std::string& text) {
  const std::scoped_lock lock(mutex_);
  if (notices_.Add(text) && listener_.on_notice) listener_.on_notice(text);
}

void Progress::Warn(const std::string& text) {
  const std::scoped_lock lock(mutex_);
  if (!warnings_.Add(text)) return;
  notices_.Add("warning: " + text);
  if (listener_.on_warning) {
    listener_.on_warning(text);
  } else if (listener_.on_notice) {
    listener_.on_notice("warning: " + text);
  }
}

std::vector<Phase> Progress::Phases() {
  const std::scoped_lock lock(mutex_);
  std::vector<Phase> phases = ended_;
  AddCurrentTo(phases);
  return phases;
}

std::vector<std::string> Progress::Notices() {
  const std::scoped_lock lock(mutex_);
  return notices_.List();
}

std::vector<std::string> Progress::Warnings() {
  const std::scoped_lock lock(mutex_);
  return warnings_.List();
}

double Progress::SecondsInPhase() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() -
                                       start_)
      .count();
}

void Progress::AddCurrentTo(std::vector<Phase>& phases) const {
  if (!current_) return;
  const auto& meter = MeterOfThread();
  uint64_t moved = meter ? meter->moved_bytes() : 0;
  for (const Phase& phase : phases) moved -= std::min(moved, phase.moved_bytes);
  const auto same = std::ranges::find(phases, current_->name, &Phase::name);
  Phase& sum =
      same != phases.end() ? *same : phases.emplace_back(Phase{current_->name});
  sum.seconds += SecondsInPhase();
  sum.done += current_->done;
  sum.total += current_->total;
  sum.moved_bytes += moved;
  sum.peak_resident_bytes = PeakResidentBytes();
}

}  // namespace weft
