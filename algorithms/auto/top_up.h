// The last resort for a graph that has fewer communities than clusters are
// asked for.

#ifndef WEFT_ALGORITHMS_AUTO_TOP_UP_H_
#define WEFT_ALGORITHMS_AUTO_TOP_UP_H_

#include <cstddef>

#include "engine/tall.h"

namespace weft {

// Fills each empty cluster under `k` by dividing the largest ones evenly, in
// the order of their vertices, and warns. At least `k` vertices have a
// label.
absl::Status TopUp(Engine& engine, size_t k, Labels& labels);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_TOP_UP_H_
