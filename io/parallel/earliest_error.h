// Makes the error of parallel work independent of its timing.

#ifndef WEFT_IO_PARALLEL_EARLIEST_ERROR_H_
#define WEFT_IO_PARALLEL_EARLIEST_ERROR_H_

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>

#include "absl/status/status.h"

namespace weft {

// Keeps the error of the item with the lowest number. Thread-safe.
class EarliestError {
 public:
  void Note(size_t item, const absl::Status& status) {
    if (status.ok()) return;
    const std::scoped_lock lock(mutex_);
    if (item >= item_) return;
    item_ = item;
    status_ = status;
  }

  // Whether `item` or an earlier one has failed, so that its work can be
  // skipped.
  bool IsAtOrBefore(size_t item) const { return item_ <= item; }

  // Once the work has ended.
  const absl::Status& status() const { return status_; }

 private:
  std::mutex mutex_;
  std::atomic<size_t> item_ = SIZE_MAX;
  absl::Status status_;
};

}  // namespace weft

#endif  // WEFT_IO_PARALLEL_EARLIEST_ERROR_H_
