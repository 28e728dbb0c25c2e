// As many edges as are sorted in memory at one time.

#ifndef WEFT_IO_CONVERT_EDGE_RUN_H_
#define WEFT_IO_CONVERT_EDGE_RUN_H_

#include <cstddef>
#include <span>

#include "io/graph.h"
#include "io/memory/buffer.h"

namespace weft {

class EdgeRun {
 public:
  // While edges are sorted, their memory holds keys, which may be wider.
  static constexpr size_t kBytesPerEdge = sizeof(__uint128_t);

  static absl::StatusOr<EdgeRun> Create(MemoryLedger& ledger, size_t capacity);

  // Fill the start of this, and Resize().
  std::span<Edge> room() const {
    return {reinterpret_cast<Edge*>(memory_.data()),
            memory_.size() / kBytesPerEdge};
  }
  void Resize(size_t size) { size_ = size; }
  std::span<Edge> edges() const { return room().first(size_); }

  // By row, column and weight.
  void Sort();

 private:
  Buffer<std::byte> memory_;
  size_t size_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_RUN_H_
