// Brings k clusters within bounds on their sizes.

#ifndef WEFT_ALGORITHMS_AUTO_BALANCE_H_
#define WEFT_ALGORITHMS_AUTO_BALANCE_H_

#include "algorithms/run/method.h"

namespace weft {

// Method::bound_sizes for `auto`. Rounds of refinement go on, and after each
// the vertices that lose least by it move until the bounds hold.
absl::Status Balance(Engine& engine, const ClusterOptions& options,
                     const Start& start, Clustering& clustering);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_BALANCE_H_
