// Pairs left sets with right ones, by maximum-weight matching.

#ifndef WEFT_ALGORITHMS_ABC_PAIRING_H_
#define WEFT_ALGORITHMS_ABC_PAIRING_H_

#include "algorithms/abc/forest.h"

namespace weft {

// The co-clusters are disjoint, and each scores above 0.
//
// Nested sets overlap, so it is trees that are matched, each pair with the
// score of its best two nodes. What those leave free of the trees is matched
// again.
absl::StatusOr<CoClusters> PairSets(const AbcSettings& settings,
                                    const AttributedGraph& graph,
                                    const PerSide<Forest>& forests);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_PAIRING_H_
