// How numbered edges pass from one stage of conversion to the next.

#ifndef WEFT_IO_CONVERT_EDGE_FLOW_H_
#define WEFT_IO_CONVERT_EDGE_FLOW_H_

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"

#include "io/graph.h"

namespace weft {

// Gets a piece, which it may change. No two calls with the same `worker`
// overlap.
using EdgeVisit =
    absl::FunctionRef<absl::Status(size_t worker, std::span<Edge>)>;

struct UnsortedEdges {
  uint64_t edges = 0;
  uint64_t rows = 0;  // Each edge's row is under this.
  // Visits them all, with up to so many `workers`. Call it once.
  std::function<absl::Status(size_t workers, EdgeVisit)> drain;
  // What `drain` draws from the ledger, and what it gives back to the disk.
  uint64_t footprint = 0;
  uint64_t scratch_bytes = 0;
  // The rows of some evenly chosen edges, or none.
  std::vector<uint32_t> some_rows;
};

struct SortedPiece {
  std::span<Edge> edges;
  // Whether the next piece may go on with the last row, or repeat the last
  // edge. If so, the next is filled when it is claimed, and has a spare place
  // before its first edge.
  bool goes_on = false;
};

// Edges by row, with the repeats of each together and by rising weight, as the
// first stages of a Pipeline.
struct SortedEdges {
  size_t slots = 1;
  size_t most_edges = 0;  // In a piece, with the spare place.
  // One call at a time. False at the end.
  std::function<absl::StatusOr<bool>(size_t slot, SortedPiece&)> claim;
  // Many calls at a time. It fills the piece, if `claim` has not.
  std::function<absl::Status(size_t slot, SortedPiece&)> fill;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EDGE_FLOW_H_
