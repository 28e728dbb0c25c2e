// Counts the edges between the sets of two forests.

#ifndef WEFT_ALGORITHMS_ABC_CROSSINGS_H_
#define WEFT_ALGORITHMS_ABC_CROSSINGS_H_

#include "algorithms/abc/forest.h"

namespace weft {

struct Crossing {
  int32_t node;
  uint64_t edges;
};

using CrossingVisit =
    absl::FunctionRef<void(int32_t node, std::span<const Crossing>)>;

// Visits each node of `forest`, which is of `side`, with the nodes of `other`
// that it has edges to. It takes a pass for each batch of trees that fits in
// memory.
absl::Status ForEachCrossing(const AbcSettings& settings,
                             const AttributedGraph& graph, Side side,
                             const Forest& forest, const Forest& other,
                             CrossingVisit visit);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_CROSSINGS_H_
