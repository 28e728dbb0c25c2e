// How numbered edges pass from one stage of conversion to the next.

#ifndef WEFT_IO_CONVERT_EDGE_FLOW_H_
#define WEFT_IO_CONVERT_EDGE_FLOW_H_

#include <cstdint>
#include <functional>
#include <span>

#include "absl/functional/function_ref.h"

#include "io/graph.h"
#include "io/process/workspace.h"

namespace weft {

// Called with one piece at a time, from any thread. It may change the edges.
using EdgeVisit = absl::FunctionRef<absl::Status(std::span<Edge>)>;

struct UnsortedEdges {
  uint64_t edges = 0;
  uint64_t rows = 0;  // Each edge's row is under this.
  // Visits them all. Call it once.
  std::function<absl::Status(EdgeVisit)> drain;
  // What `drain` draws from the ledger, and what it gives back to the disk.
  uint64_t footprint = 0;
  uint64_t scratch_bytes = 0;
};

// What Relay() draws from the ledger, if that much is free.
uint64_t RelayFootprint(const MemoryLedger& ledger);

// Passes edges from `read` to `visit`, which work at the same time. `read`
// fills the start of its room and returns how many places, or 0 at the end.
absl::Status Relay(
    Workspace& workspace,
    absl::FunctionRef<absl::StatusOr<size_t>(std::span<Edge> room)> read,
    EdgeVisit visit);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_FLOW_H_
