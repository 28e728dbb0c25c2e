// Merges the repeats among sorted edges.

#ifndef WEFT_IO_CONVERT_DISTINCT_EDGES_H_
#define WEFT_IO_CONVERT_DISTINCT_EDGES_H_

#include <optional>
#include <span>

#include "absl/status/status.h"

#include "io/convert/edge_flow.h"
#include "io/graph.h"

namespace weft {

// Repeats come in the order of their weights, so a sum does not depend on the
// order of the input.
class DistinctEdges {
 public:
  explicit DistinctEdges(Duplicates duplicates) : duplicates_(duplicates) {}

  // Takes each piece in order, as soon as it is claimed. If the piece goes on,
  // its last edge moves to the next one, where it may come again.
  absl::Status Join(SortedPiece& piece);

  // After Join(): leaves one of each edge in the piece. Calls may overlap.
  absl::Status Merge(SortedPiece& piece) const;

 private:
  // An edge and the repeats of it that have come so far.
  struct Group {
    Edge edge;
    double weight = edge.weight;
  };

  // Moves the repeats at the front of `edges` into `group`.
  void Absorb(std::span<Edge>& edges, Group& group) const;

  const Duplicates duplicates_;
  std::optional<Group> open_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_DISTINCT_EDGES_H_
