// Splits clusters into their connected parts.

#ifndef WEFT_ENGINE_PASS_CONNECT_H_
#define WEFT_ENGINE_PASS_CONNECT_H_

#include <cstddef>

#include "engine/tall/tall.h"

namespace weft {

// What SplitIntoConnected() needs of Demand::reserved_bytes.
inline uint64_t ConnectBytes(const Store& store) {
  return store.vertices() * sizeof(int32_t);
}

// Gives two vertices the same label if a path inside their cluster joins them.
// A vertex with one edge counts as in its neighbour's cluster, and any other
// with kNoCluster as in one of its own. There are under 2^31 vertices. Returns
// the number of labels. One pass.
absl::StatusOr<size_t> SplitIntoConnected(Engine& engine,
                                          PerSide<Labels>& labels);

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_CONNECT_H_
