// Splits coarse clusters into fine ones that each lie in one of them.

#ifndef WEFT_ALGORITHMS_AUTO_NEST_H_
#define WEFT_ALGORITHMS_AUTO_NEST_H_

#include "algorithms/run/method.h"

namespace weft {

// Method::split for `auto`. The fine clusters are drafted on the whole graph,
// so they go where they gain most. Each is then confined to the parent that it
// overlaps most, and refined there.
absl::StatusOr<Clustering> SplitNested(Engine& engine,
                                       const ClusterOptions& options,
                                       const PerSide<Labels>& parents,
                                       size_t count);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_NEST_H_
