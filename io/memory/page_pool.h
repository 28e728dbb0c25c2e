// The pages of large buffers that were freed, kept for the next ones.
//
// Each pass takes the buffers that the last one gave back. New pages would cost
// a fault each, which on a virtual machine can take longer than the pass.

#ifndef WEFT_IO_MEMORY_PAGE_POOL_H_
#define WEFT_IO_MEMORY_PAGE_POOL_H_

#include <cstddef>
#include <cstdint>
#include <map>
#include <mutex>

namespace weft {

// Thread-safe.
class PagePool {
 public:
  PagePool() = default;
  PagePool(const PagePool&) = delete;
  PagePool& operator=(const PagePool&) = delete;
  ~PagePool() { TrimTo(0); }

  // Null if no run of pages is long enough. The pages hold what they last
  // held.
  void* Take(size_t bytes);
  // `pages` come from mmap() or Take(), and the pool owns them from now on.
  void Give(void* pages, size_t bytes);
  // Unmaps pages, the shortest runs first, until at most `bytes` are left.
  void TrimTo(uint64_t bytes);

 private:
  // The start and the bytes of each run of pages. No two of them touch.
  using Runs = std::map<char*, size_t>;

  // The shortest run of at least `bytes`.
  Runs::iterator BestFit(size_t bytes);
  char* CutOff(Runs::iterator run, size_t bytes);

  std::mutex mutex_;
  Runs runs_;
  uint64_t bytes_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_MEMORY_PAGE_POOL_H_
