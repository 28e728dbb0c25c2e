// Coarsens a LevelGraph.

#ifndef WEFT_ENGINE_LEVELS_AGGREGATE_H_
#define WEFT_ENGINE_LEVELS_AGGREGATE_H_

#include <cstdint>
#include <span>

#include "engine/levels/level_sweep.h"

namespace weft {

// The graph with a node for each group of `fine`'s nodes, and the sum of the
// weights between two groups as their edge. `groups` has each node's group,
// which is under `count`. It reads the arcs of `fine` once.
absl::StatusOr<LevelGraph> Aggregate(LevelWorkers& workers,
                                     const LevelGraph& fine,
                                     std::span<const int32_t> groups,
                                     size_t count);

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_AGGREGATE_H_
