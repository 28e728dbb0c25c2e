#ifndef WEFT_ALGORITHMS_QUALITY_MATCHING_H_
#define WEFT_ALGORITHMS_QUALITY_MATCHING_H_

#include <cstddef>
#include <cstdint>
#include <vector>

namespace weft {

struct WeightedPair {
  uint32_t a;
  uint32_t b;
  int64_t weight;
};

// The indices of the pairs, no two with the same `a` or the same `b`, that
// weigh most.
std::vector<size_t> HeaviestMatching(const std::vector<WeightedPair>& pairs);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_QUALITY_MATCHING_H_
