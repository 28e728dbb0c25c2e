// Arrays whose memory is drawn from the ledger.

#ifndef WEFT_IO_MEMORY_BUFFER_H_
#define WEFT_IO_MEMORY_BUFFER_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>

#include "io/memory/memory_ledger.h"

namespace weft {
// Clearing a buffer takes time, which is wasted if each entry is written before
// it is read.
enum class Fill : uint8_t { kZeros, kAnything };

namespace internal {

struct FreePages {
  size_t bytes;
  PagePool* pool;
  void operator()(void* pages) const;
};
using Pages = std::unique_ptr<void, FreePages>;

absl::StatusOr<Pages> AllocatePages(MemoryLedger& ledger, size_t bytes,
                                    std::string_view purpose, Fill fill,
                                    Reservation& reservation);
}  // namespace internal

// Starts as zeros by default, aligned to a cache line. A large buffer has whole
// pages to itself, so the ledger and the resident set agree.
template <typename T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;

  static absl::StatusOr<Buffer> Allocate(MemoryLedger& ledger, size_t size,
                                         std::string_view purpose,
                                         Fill fill = Fill::kZeros) {
    Buffer buffer;
    WEFT_ASSIGN_OR_RETURN(buffer.pages_, internal::AllocatePages(
                                             ledger, size * sizeof(T), purpose,
                                             fill, buffer.reservation_));
    return buffer;
  }

  T* data() const { return static_cast<T*>(pages_.get()); }
  size_t size() const {
    return pages_ ? pages_.get_deleter().bytes / sizeof(T) : 0;
  }
  T& operator[](size_t index) const { return data()[index]; }
  T* begin() const { return data(); }
  T* end() const { return data() + size(); }
  std::span<T> first(size_t count) const { return {data(), count}; }

 private:
  Reservation reservation_;
  internal::Pages pages_{nullptr, internal::FreePages{}};
};

}  // namespace weft

#endif  // WEFT_IO_MEMORY_BUFFER_H_
