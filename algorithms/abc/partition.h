// Cuts a graph into parts with few links between them. Only this file knows
// METIS.

#ifndef WEFT_ALGORITHMS_ABC_PARTITION_H_
#define WEFT_ALGORITHMS_ABC_PARTITION_H_

#include "algorithms/abc/subgraph.h"

namespace weft {

// METIS keeps every level of its own coarsening, and on a random graph each
// level has nearly all the links.
constexpr uint64_t MetisBytes(uint64_t links, uint64_t vertices) {
  return 192 * links + 128 * vertices;
}

// A part for each of `vertices`, which the links stay among. There are fewer
// parts if they would be too small to hold a core. A graph with over
// kMostHeldLinks links or vertices is coarsened first.
absl::StatusOr<Groups> Partition(const AbcSettings& settings,
                                 const LinkStream& links, Range vertices,
                                 size_t parts);

// Into groups 0 and 1, of which neither has under about 30% of the vertices.
absl::StatusOr<Groups> Bisect(const AbcSettings& settings,
                              const Subgraph& graph);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_PARTITION_H_
