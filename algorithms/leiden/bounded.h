// Brings communities within bounds on their sizes, and keeps each connected.

#ifndef WEFT_ALGORITHMS_LEIDEN_BOUNDED_H_
#define WEFT_ALGORITHMS_LEIDEN_BOUNDED_H_

#include "absl/functional/function_ref.h"

#include "algorithms/multilevel/multilevel.h"
#include "algorithms/run/size_bounds.h"

namespace weft {

// Finds the communities of a view at a resolution, with an engine of its own.
using FindCommunities = absl::FunctionRef<absl::StatusOr<VertexPartition>(
    const Store& view, double resolution)>;

// Those that are too large are clustered again, by their own edges, until none
// is. Then neighbours join as far as there is room, where one is too small or
// that raises the modularity. Those that stay too small get kNoCluster.
absl::Status BoundCommunities(Engine& engine, Side side, SizeBounds bounds,
                              double resolution, FindCommunities find,
                              VertexPartition& communities);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_BOUNDED_H_
