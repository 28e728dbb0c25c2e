// The first level of a multilevel method, made from a stream of links.

#ifndef WEFT_ENGINE_LEVELS_LINK_LEVEL_H_
#define WEFT_ENGINE_LEVELS_LINK_LEVEL_H_

#include <cstdint>
#include <span>

#include "engine/levels/fold.h"
#include "io/store/store_links.h"

namespace weft {

// Link ends count from 0, and node i has `degrees[i]` links. A node has half of
// its volume on each side, which makes Barber's modularity Newman's. The result
// has no owners. It reads the links once.
absl::StatusOr<FoldedGraph> LevelOfLinks(Engine& engine,
                                         const LinkStream& links,
                                         std::span<const uint32_t> degrees);

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LINK_LEVEL_H_
