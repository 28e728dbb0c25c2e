#ifndef WEFT_TOOLS_LIBRARY_GENERATE_BICLIQUES_H_
#define WEFT_TOOLS_LIBRARY_GENERATE_BICLIQUES_H_

#include <cstdint>
#include <memory>

#include "tools/library/generate/synthetic_graph.h"

namespace weft {

// `count` complete bipartite graphs of the given size, each joined to the next
// by one edge, in a ring. A count of 1 is just the complete graph.
absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeRingOfBicliques(
    uint64_t count, PerSide<uint64_t> size);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_GENERATE_BICLIQUES_H_
