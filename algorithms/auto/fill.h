// The last resorts for a member without a cluster, and for a cluster without a
// member.

#ifndef WEFT_ALGORITHMS_AUTO_FILL_H_
#define WEFT_ALGORITHMS_AUTO_FILL_H_

#include <cstddef>

#include "engine/tall/tall.h"

namespace weft {

// Members without a label join the smallest cluster, with a notice. Then it
// fills each empty cluster under `k` by dividing the largest ones evenly, in
// the order of their vertices, and warns. There are at least `k` members.
absl::Status FillClusters(Engine& engine, size_t k, const Labels& members,
                          Labels& labels);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_FILL_H_
