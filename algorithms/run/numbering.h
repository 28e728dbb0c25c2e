// From the cluster numbers that a method uses to those that a user sees.

#ifndef WEFT_ALGORITHMS_RUN_NUMBERING_H_
#define WEFT_ALGORITHMS_RUN_NUMBERING_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "io/graph.h"

namespace weft {

struct Numbering {
  // The final number of one of the method's clusters, or of kNoCluster.
  int32_t operator()(int32_t cluster) const {
    return cluster == kNoCluster ? kNoCluster : numbers[cluster];
  }
  size_t clusters() const { return numbers.size(); }
  // Every final number is under this. After an earlier result, some of those
  // may be unused.
  size_t limit() const {
    return numbers.empty() ? 0 : std::ranges::max(numbers) + size_t{1};
  }

  std::vector<int32_t> numbers;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_NUMBERING_H_
