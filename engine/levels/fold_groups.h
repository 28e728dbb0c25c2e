// A coarse level made straight from the store, which serves as the first.

#ifndef WEFT_ENGINE_LEVELS_FOLD_GROUPS_H_
#define WEFT_ENGINE_LEVELS_FOLD_GROUPS_H_

#include <cstddef>

#include "engine/levels/fold.h"

namespace weft {

// The level with a node for each group of vertices. Every vertex has a group,
// which is under `count`, and those become the owners. One pass.
absl::StatusOr<FoldedGraph> FoldGroups(Engine& engine, PerSide<Labels> groups,
                                       size_t count);

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_FOLD_GROUPS_H_
