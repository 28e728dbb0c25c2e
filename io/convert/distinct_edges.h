// Merges the repeats among sorted edges.

#ifndef WEFT_IO_CONVERT_DISTINCT_EDGES_H_
#define WEFT_IO_CONVERT_DISTINCT_EDGES_H_

#include <optional>
#include <span>

#include "io/convert/edge_flow.h"
#include "io/graph.h"

namespace weft {

// Add() all edges, then Finish(). Repeats come in the order of their weights,
// so a sum does not depend on the order of the input.
class DistinctEdges {
 public:
  // `visit` must outlive this.
  DistinctEdges(Duplicates duplicates, EdgeVisit visit)
      : duplicates_(duplicates), visit_(visit) {}

  // It overwrites `edges`. The last stays open, because it may come again.
  absl::Status Add(std::span<Edge> edges);
  absl::Status Finish() { return VisitOpenEdge(); }

 private:
  // An edge and the repeats of it that have come so far.
  struct Group {
    Edge edge;
    double weight = edge.weight;
  };

  // Moves the repeats at the front of `edges` into `group`.
  void Absorb(std::span<Edge>& edges, Group& group) const;
  absl::Status VisitOpenEdge();
  Edge Close(const Group& group);
  absl::Status Visit(std::span<Edge> edges) const;

  const Duplicates duplicates_;
  const EdgeVisit visit_;
  std::optional<Group> open_;
  double heaviest_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_DISTINCT_EDGES_H_
