// Random access to an array that may not fit in memory.

#ifndef WEFT_IO_MEMORY_PAGED_ARRAY_H_
#define WEFT_IO_MEMORY_PAGED_ARRAY_H_

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include "io/graph.h"
#include "io/memory/buffer.h"
#include "io/memory/byte_size.h"
#include "io/process/workspace.h"

namespace weft {

enum class Access : uint8_t {
  // In rising runs, which may take turns. A store's columns are met so in the
  // order of their ids, with a run for each degree. Pages are large.
  kInRuns,
  // Pages are small, because a miss may be the only use of one.
  kScattered,
};

// Starts as zeros. If it fits in `max_bytes` it is a plain array; otherwise
// that much memory caches the pages of a scratch file, and it is not
// thread-safe.
//
// After an I/O error all values read as zero and status() tells why, so a
// caller checks once, after its loop.
template <typename T>
class PagedArray {
 public:
  PagedArray() = default;

  static absl::StatusOr<PagedArray> Create(Workspace& workspace, size_t size,
                                           uint64_t max_bytes,
                                           Access access = Access::kInRuns) {
    constexpr const char* kPurpose = "a table of vertices";
    PagedArray array;
    array.size_ = size;
    const uint64_t page_bytes = std::clamp(
        access == Access::kInRuns ? max_bytes / kFewestLargePages : 0, kKiB / 2,
        64 * kKiB);
    array.page_shift_ =
        std::countr_zero(std::bit_floor(page_bytes / sizeof(T)));
    const size_t frames =
        kWays *
        std::max<size_t>(
            max_bytes / (array.page_bytes() + sizeof(Frame)) / kWays, 1);
    const size_t held = frames << array.page_shift_;
    const bool fits = size <= std::max(held, max_bytes / sizeof(T));
    WEFT_ASSIGN_OR_RETURN(
        array.values_,
        Buffer<T>::Allocate(workspace.ledger(), fits ? size : held, kPurpose));
    if (fits) return array;
    WEFT_ASSIGN_OR_RETURN(
        array.frames_,
        Buffer<Frame>::Allocate(workspace.ledger(), frames, kPurpose));
    for (uint32_t i = 0; i < frames; ++i) array.frames_[i] = {kNoPage, i};
    WEFT_ASSIGN_OR_RETURN(array.file_, workspace.NewScratchFile());
    return array;
  }

  size_t size() const { return size_; }
  // So many consecutive values, from a multiple of that on, stay in memory
  // together.
  size_t held() const { return values_.size(); }
  bool is_paged() const { return file_.is_open(); }
  const absl::Status& status() const { return status_; }

  T Get(size_t index) {
    return file_.is_open() ? Paged(index, false) : values_[index];
  }
  // The reference holds until the next call.
  T& Mutable(size_t index) {
    return file_.is_open() ? Paged(index, true) : values_[index];
  }

  // Calls `visit(first index, values)` for each run of so many entries, in
  // order.
  template <typename Visit>
  void ForEachRun(size_t length, Visit visit) {
    std::vector<T> copy;
    for (size_t first = 0; first < size_; first += length) {
      const size_t count = Slice(first, length, size_).size();
      copy.resize(is_paged() ? count : 0);
      for (size_t i = 0; i < copy.size(); ++i)
        copy[i] = Paged(first + i, false);
      visit(first, std::span<const T>(
                       is_paged() ? copy.data() : &values_[first], count));
    }
  }

  // For an entry that other threads may change.
  T Load(size_t index) {
    return file_.is_open() ? Paged(index, false)
                           : std::atomic_ref(values_[index])
                                 .load(std::memory_order_relaxed);
  }

  // Unless this is inlined early, GCC drops the call as one without effects.
  [[gnu::always_inline]] void Prefetch(size_t index) const {
    __builtin_prefetch(&values_[file_.is_open() ? 0 : index]);
  }

 private:
  // A page may lie in any frame of a set of so many.
  static constexpr size_t kWays = 8;
  static constexpr size_t kFewestLargePages = 512;
  static constexpr uint32_t kNoPage = UINT32_MAX;

  struct Frame {
    uint32_t page;
    uint32_t place;  // In `values_`, in pages.
    bool dirty;
  };

  uint64_t page_bytes() const { return sizeof(T) << page_shift_; }

  T& Paged(size_t index, bool will_write) {
    const uint32_t page = index >> page_shift_;
    // A set is in the order of the last use.
    Frame* const set = &frames_[page % (frames_.size() / kWays) * kWays];
    if (set->page != page) {
      Frame* const found =
          std::ranges::find(set, set + kWays - 1, page, &Frame::page);
      if (found->page != page) Replace(*found, page);
      std::rotate(set, found, found + 1);
    }
    if (!status_.ok()) return values_[0] = T{};
    set->dirty |= will_write;
    return values_[index + ((size_t{set->place} - page) << page_shift_)];
  }

  void Replace(Frame& frame, uint32_t page) {
    const std::span values(&values_[size_t{frame.place} << page_shift_],
                           size_t{1} << page_shift_);
    if (frame.dirty) {
      status_.Update(file_.WriteAt(frame.page * page_bytes(), AsBytes(values)));
      file_pages_ = std::max(file_pages_, frame.page + 1);
    }
    if (page < file_pages_) {
      status_.Update(
          file_.ReadAt(page * page_bytes(), values.data(), page_bytes()));
    } else {
      std::memset(static_cast<void*>(values.data()), 0, page_bytes());
    }
    frame = {page, frame.place, false};
  }

  int page_shift_ = 0;
  uint32_t file_pages_ = 0;
  size_t size_ = 0;
  Buffer<T> values_;
  Buffer<Frame> frames_;
  File file_;
  absl::Status status_;
};

}  // namespace weft

#endif  // WEFT_IO_MEMORY_PAGED_ARRAY_H_
