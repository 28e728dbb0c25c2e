// Adds to co-clusters the vertices that plainly belong to them. EBMD prefers
// the dense core of a community to the whole, and would leave those out.

#ifndef WEFT_ALGORITHMS_ABC_ADOPTION_H_
#define WEFT_ALGORITHMS_ABC_ADOPTION_H_

#include "algorithms/abc/attributed_graph.h"

namespace weft {

// An unlabelled vertex with mu similar ones in the co-cluster that it has most
// edges to joins that, if this raises the score, or if most of its edges go
// there, twice as many as by chance and at least a quarter as many as a
// member's. It brings the scores up to date.
absl::Status Adopt(const AbcSettings& settings, const AttributedGraph& graph,
                   CoClusters& found);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_ADOPTION_H_
