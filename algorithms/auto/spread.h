// Spreads the labels of some nodes of a level to the others.

#ifndef WEFT_ALGORITHMS_AUTO_SPREAD_H_
#define WEFT_ALGORITHMS_AUTO_SPREAD_H_

#include <cstddef>

#include "algorithms/multilevel/multilevel.h"

namespace weft {

// The labels are the partition's `group`, and are under `k`. Each node of
// `graph` that has kNoCluster gets the neighbouring cluster that adds most to
// the modularity. If no label is near, it gets the last cluster.
absl::Status Spread(Multilevel& multilevel, const LevelGraph& graph, size_t k,
                    double resolution, Random random);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_SPREAD_H_
