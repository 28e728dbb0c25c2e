// Sorts any number of edges by row, column and weight, inside the budget.

#ifndef WEFT_IO_CONVERT_EDGE_SORTER_H_
#define WEFT_IO_CONVERT_EDGE_SORTER_H_

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "io/convert/edge_numbering.h"
#include "io/convert/external_runs.h"
#include "io/system/buffer.h"

namespace weft {

class EdgeSorter {
 public:
  // Takes all of `edges`, sorting runs in parallel. One run stays in memory;
  // more go to scratch space. Afterwards it holds at most a third of the free
  // budget.
  static absl::StatusOr<EdgeSorter> Sort(Workspace& workspace,
                                         EdgeNumbering& edges, Side row_side);

  // Returns the part of `room` that it filled, which is empty at the end.
  absl::StatusOr<std::span<Edge>> Read(std::span<Edge> room);

  uint64_t unread() const { return unread_; }

 private:
  uint64_t unread_ = 0;
  Buffer<std::byte> only_run_;
  size_t position_ = 0;
  std::unique_ptr<ExternalRuns> runs_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_SORTER_H_
