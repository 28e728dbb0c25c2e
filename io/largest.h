// Ranks clusters by size.

#ifndef WEFT_IO_LARGEST_H_
#define WEFT_IO_LARGEST_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

namespace weft {

// The indices of the `count` largest sizes, largest first. If there are no more
// than that, all of them in their own order.
inline std::vector<size_t> LargestOf(const std::vector<uint64_t>& sizes,
                                     size_t count) {
  std::vector<size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  if (order.size() <= count) return order;
  std::ranges::partial_sort(
      order, order.begin() + static_cast<std::ptrdiff_t>(count), {},
      [&](size_t i) { return std::pair(~sizes[i], i); });
  order.resize(count);
  return order;
}

}  // namespace weft

#endif  // WEFT_IO_LARGEST_H_
