// Labels the other side of a sparse graph, or of one with many clusters. There
// the most over-represented cluster would often be a tiny one.

#ifndef WEFT_ALGORITHMS_AUTO_FOLLOW_H_
#define WEFT_ALGORITHMS_AUTO_FOLLOW_H_

#include "algorithms/run/method.h"

namespace weft {

// Each vertex of the other side joins the cluster that adds most to the
// modularity. After a close `start`, it leaves its earlier one only for a clear
// gain. One pass.
absl::StatusOr<Labels> FollowClusters(Engine& engine,
                                      const ClusterOptions& options,
                                      const Labels& labels, const Start& start);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_FOLLOW_H_
