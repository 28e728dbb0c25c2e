#include "io/memory/page_pool.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <iterator>

#include "io/graph.h"
#include "io/memory/byte_size.h"

namespace weft {
namespace {

// A larger buffer may be used only in part, and should not be cleared whole.
constexpr size_t kLargestSpare = 256 * kMiB;

size_t WholePages(size_t bytes) { return RoundUp(bytes, getpagesize()); }

}  // namespace

void* PagePool::Take(size_t bytes) {
  if (bytes > kLargestSpare) return nullptr;
  const std::scoped_lock lock(mutex_);
  const auto run = BestFit(bytes);
  return run == runs_.end() ? nullptr : CutOff(run, bytes);
}

void PagePool::Give(void* pages, size_t bytes) {
  if (bytes > kLargestSpare) {
    munmap(pages, bytes);
    return;
  }
  const std::scoped_lock lock(mutex_);
  const auto run =
      runs_.emplace(static_cast<char*>(pages), WholePages(bytes)).first;
  bytes_ += run->second;
  const auto join_next = [&](Runs::iterator first) {
    const auto next = runs_.extract(first->first + first->second);
    if (next) first->second += next.mapped();
  };
  join_next(run);
  if (run != runs_.begin()) join_next(std::prev(run));
}

void PagePool::TrimTo(uint64_t bytes) {
  const std::scoped_lock lock(mutex_);
  while (bytes_ > bytes) {
    const auto run = BestFit(0);
    const size_t excess = std::min(run->second, bytes_ - bytes);
    munmap(CutOff(run, excess), excess);
  }
}

PagePool::Runs::iterator PagePool::BestFit(size_t bytes) {
  auto best = runs_.end();
  for (auto run = runs_.begin(); run != runs_.end(); ++run) {
    if (run->second >= bytes &&
        (best == runs_.end() || run->second < best->second))
      best = run;
  }
  return best;
}

char* PagePool::CutOff(Runs::iterator run, size_t bytes) {
  bytes_ -= WholePages(bytes);
  run->second -= WholePages(bytes);
  char* const pages = run->first + run->second;
  if (run->second == 0) runs_.erase(run);
  return pages;
}

}  // namespace weft
