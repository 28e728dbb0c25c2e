// Large buffers that were freed, kept for the next ones of their size.
//
// Each pass takes the buffers that the last one gave back. New pages would cost
// a fault each, which on a virtual machine can take longer than the pass.

#ifndef WEFT_IO_SYSTEM_PAGE_POOL_H_
#define WEFT_IO_SYSTEM_PAGE_POOL_H_

#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>

namespace weft {

// Thread-safe.
class PagePool {
 public:
  PagePool() = default;
  PagePool(const PagePool&) = delete;
  PagePool& operator=(const PagePool&) = delete;
  ~PagePool() { TrimTo(0); }

  // Null if it has no pages of this size. They hold what they last held.
  void* Take(size_t bytes);
  // `pages` are a whole mapping, which the pool owns from now on.
  void Give(void* pages, size_t bytes);
  // Unmaps the oldest until at most `bytes` are left.
  void TrimTo(uint64_t bytes);

 private:
  struct Spare {
    void* pages;
    size_t bytes;
  };

  std::mutex mutex_;
  std::deque<Spare> spares_;
  uint64_t bytes_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_SYSTEM_PAGE_POOL_H_
