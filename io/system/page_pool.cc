#include "io/system/page_pool.h"

#include <sys/mman.h>

#include <algorithm>

#include "io/system/byte_size.h"

namespace weft {
namespace {

// A larger buffer may be used only in part, and should not be cleared whole.
constexpr size_t kLargestSpare = 256 * kMiB;

}  // namespace

void* PagePool::Take(size_t bytes) {
  const std::scoped_lock lock(mutex_);
  const auto spare = std::ranges::find(spares_, bytes, &Spare::bytes);
  if (spare == spares_.end()) return nullptr;
  void* const pages = spare->pages;
  spares_.erase(spare);
  bytes_ -= bytes;
  return pages;
}

void PagePool::Give(void* pages, size_t bytes) {
  if (bytes > kLargestSpare) {
    munmap(pages, bytes);
    return;
  }
  const std::scoped_lock lock(mutex_);
  spares_.push_back({pages, bytes});
  bytes_ += bytes;
}

void PagePool::TrimTo(uint64_t bytes) {
  const std::scoped_lock lock(mutex_);
  for (; bytes_ > bytes; spares_.pop_front()) {
    munmap(spares_.front().pages, spares_.front().bytes);
    bytes_ -= spares_.front().bytes;
  }
}

}  // namespace weft
