// Divides the contents of a pipeline's item among its lanes.

#ifndef WEFT_IO_PARALLEL_DEALT_H_
#define WEFT_IO_PARALLEL_DEALT_H_

#include <numeric>
#include <span>
#include <vector>

#include "absl/status/status.h"

#include "io/memory/buffer.h"
#include "io/status.h"

namespace weft {

template <typename T>
class Dealt {
 public:
  // For up to so many `values` at a time. One lane takes no memory.
  absl::Status Allocate(MemoryLedger& ledger, size_t lanes, size_t values) {
    ends_.resize(lanes);
    WEFT_ASSIGN_OR_RETURN(room_,
                          Buffer<T>::Allocate(ledger, lanes > 1 ? values : 0,
                                              "more threads", Fill::kAnything));
    return absl::OkStatus();
  }

  // `values` must last for as long as the lanes read.
  template <typename LaneOf>
  void Deal(std::span<const T> values, LaneOf lane_of) {
    if (ends_.size() == 1) {
      dealt_ = values.data();
      ends_[0] = values.size();
      return;
    }
    std::ranges::fill(ends_, 0);
    for (const T& value : values) ++ends_[lane_of(value)];
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), size_t{0});
    for (const T& value : values) room_[ends_[lane_of(value)]++] = value;
    dealt_ = room_.data();
  }

  // In the order in which they came.
  std::span<const T> operator[](size_t lane) const {
    return {dealt_ + (lane == 0 ? 0 : ends_[lane - 1]), dealt_ + ends_[lane]};
  }

 private:
  Buffer<T> room_;
  const T* dealt_ = nullptr;
  std::vector<size_t> ends_;
};

}  // namespace weft

#endif  // WEFT_IO_PARALLEL_DEALT_H_
