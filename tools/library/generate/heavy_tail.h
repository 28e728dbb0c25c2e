// The family of the benchmark graphs that stand for interaction graphs.

#ifndef WEFT_TOOLS_LIBRARY_GENERATE_HEAVY_TAIL_H_
#define WEFT_TOOLS_LIBRARY_GENERATE_HEAVY_TAIL_H_

#include <cstdint>
#include <memory>

#include "absl/status/statusor.h"

#include "tools/library/generate/synthetic_graph.h"

namespace weft {

// Sparse, with power-law degrees on both sides: three left vertices and about
// ten edges for each of the `right` vertices. A tenth of the vertices lie in
// small components, and have no class. The others lie in `classes` unequal
// classes of communities, which have from 20 to 5,000 vertices. About 80% of
// their edges stay in a community, and 15% more in its class. It keeps only the
// communities' sizes.
absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeHeavyTail(uint64_t right,
                                                              uint64_t classes,
                                                              uint64_t seed);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_GENERATE_HEAVY_TAIL_H_
