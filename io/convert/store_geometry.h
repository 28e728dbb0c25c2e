// Where blocks and stripes are cut. The cuts fix the order of every sum, so
// they depend on the graph alone, never on the machine or the budget.

#ifndef WEFT_IO_CONVERT_STORE_GEOMETRY_H_
#define WEFT_IO_CONVERT_STORE_GEOMETRY_H_

#include <algorithm>
#include <cstdint>

#include "io/memory/byte_size.h"
#include "io/store/layout.h"

namespace weft {

// The gathered rows of a block should stay in the second-level cache.
inline constexpr size_t kBlockRows = 8192;
inline constexpr uint64_t kShardBytes = kGiB;
// Stripes start at multiples of this.
inline constexpr size_t kStripeGrain = 256;

// Large blocks use a cached column more often. A small graph gets small ones,
// so that it still feeds several threads and fits in a small budget.
constexpr uint64_t BlockEdgeLimit(uint64_t graph_edges) {
  return std::clamp<uint64_t>(graph_edges / 48, 1 << 16, 1 << 20);
}

// The stripe has a multiple of kStripeGrain columns.
//
// Stripes are scattered side by
// side, so none should hold too much of the graph. But each costs every row one
// more short loop.
constexpr bool IsFull(const StripeRecord& stripe, uint64_t graph_edges) {
  return stripe.columns == kMaxStripeColumns ||
         (stripe.columns >= 2048 && stripe.edges >= graph_edges / 8);
}

}  // namespace weft

#endif  // WEFT_IO_CONVERT_STORE_GEOMETRY_H_
