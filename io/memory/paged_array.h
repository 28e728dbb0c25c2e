// Random access to an array that may not fit in memory.

#ifndef WEFT_IO_MEMORY_PAGED_ARRAY_H_
#define WEFT_IO_MEMORY_PAGED_ARRAY_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "io/graph.h"
#include "io/memory/buffer.h"
#include "io/process/workspace.h"

namespace weft {

// Starts as zeros. If it fits in `max_bytes` it is a plain array; otherwise
// that much memory caches the pages of a scratch file. Not thread-safe.
//
// After an I/O error all values read as zero and status() tells why, so a
// caller checks once, after its loop.
template <typename T>
class PagedArray {
 public:
  PagedArray() = default;

  static absl::StatusOr<PagedArray> Create(Workspace& workspace, size_t size,
                                           uint64_t max_bytes) {
    constexpr const char* kPurpose = "a table of vertices";
    PagedArray array;
    array.size_ = size;
    const size_t frames =
        std::max<size_t>(max_bytes / (kPageBytes + sizeof(Frame)), 1);
    if (size <= frames * kPage) {
      WEFT_ASSIGN_OR_RETURN(
          array.values_,
          Buffer<T>::Allocate(workspace.ledger(), size, kPurpose));
      return array;
    }
    WEFT_ASSIGN_OR_RETURN(
        array.values_,
        Buffer<T>::Allocate(workspace.ledger(), frames * kPage, kPurpose));
    WEFT_ASSIGN_OR_RETURN(
        array.frames_,
        Buffer<Frame>::Allocate(workspace.ledger(), frames, kPurpose));
    for (size_t i = 0; i < frames; ++i) array.frames_[i].page = i;
    WEFT_ASSIGN_OR_RETURN(array.file_, workspace.NewScratchFile());
    WEFT_RETURN_IF_ERROR(array.file_.Resize(CeilDiv(size, kPage) * kPageBytes));
    return array;
  }

  size_t size() const { return size_; }
  const absl::Status& status() const { return status_; }

  T Get(size_t index) {
    return file_.is_open() ? Paged(index, false) : values_[index];
  }
  // The reference holds until the next call.
  T& Mutable(size_t index) {
    return file_.is_open() ? Paged(index, true) : values_[index];
  }

  // Unless this is inlined early, GCC drops the call as one without effects.
  [[gnu::always_inline]] void Prefetch(size_t index) const {
    __builtin_prefetch(&values_[file_.is_open() ? 0 : index]);
  }

 private:
  static constexpr size_t kPage = 512 / sizeof(T);
  static constexpr size_t kPageBytes = kPage * sizeof(T);

  struct Frame {
    uint32_t page;
    bool dirty;
  };

  T& Paged(size_t index, bool will_write) {
    const uint32_t page = index / kPage;
    const size_t slot = page % frames_.size();
    Frame& frame = frames_[slot];
    T* const values = &values_[slot * kPage];
    if (frame.page != page && status_.ok()) {
      if (frame.dirty)
        status_ = file_.WriteAt(frame.page * kPageBytes,
                                AsBytes(std::span(values, kPage)));
      status_.Update(file_.ReadAt(page * kPageBytes, values, kPageBytes));
      frame = {page, false};
    }
    if (!status_.ok()) return values[0] = T{};
    frame.dirty |= will_write;
    return values[index % kPage];
  }

  size_t size_ = 0;
  Buffer<T> values_;
  Buffer<Frame> frames_;
  File file_;
  absl::Status status_;
};

}  // namespace weft

#endif  // WEFT_IO_MEMORY_PAGED_ARRAY_H_
