// Labels the other side of a sparse graph, or of one with many clusters. There
// the most over-represented cluster would often be a tiny one.

#ifndef WEFT_ALGORITHMS_AUTO_OTHER_SIDE_H_
#define WEFT_ALGORITHMS_AUTO_OTHER_SIDE_H_

#include "algorithms/run/method.h"

namespace weft {

// Each vertex of the other side joins the cluster that adds most to the
// modularity. After a `start` with little drift, it leaves its earlier one only
// for a clear gain. One pass.
absl::StatusOr<Labels> LabelOtherSide(Engine& engine,
                                      const ClusterOptions& options,
                                      const Labels& labels, const Start& start);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_OTHER_SIDE_H_
