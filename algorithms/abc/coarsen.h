// Streaming passes that shrink a graph for METIS, and that improve a partition
// afterwards. Vertices count from 0.

#ifndef WEFT_ALGORITHMS_ABC_COARSEN_H_
#define WEFT_ALGORITHMS_ABC_COARSEN_H_

#include "algorithms/abc/attributed_graph.h"

namespace weft {

struct Coarsening {
  std::vector<uint32_t> coarse_of;  // For each vertex.
  std::vector<uint32_t> weights;    // The vertices in each coarse one.
};

// Merges linked vertices, a level with each pass, until about `target` are
// left.
absl::StatusOr<Coarsening> Coarsen(const LinkStream& links, size_t vertices,
                                   size_t target);

// Label propagation: vertices move to the part that most of their links go to,
// while it has room.
absl::Status Propagate(const LinkStream& links, size_t parts, Groups& groups);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_COARSEN_H_
