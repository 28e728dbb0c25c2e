// The inner loops of engine/lists/terms.h, on the best SIMD target.

#ifndef WEFT_ENGINE_KERNELS_TERMS_H_
#define WEFT_ENGINE_KERNELS_TERMS_H_

#include <cstddef>
#include <cstdint>
#include <span>

namespace weft {

// These kernels round the length of an array up to a multiple of this.
inline constexpr size_t kTermsAtOnce = 32;

struct WeightedRow {
  const uint16_t* terms;
  float weight;
};

// scores += weight * terms, for each of the rows in turn. What it adds past the
// end of `scores` is meaningless.
void AddRows(std::span<const WeightedRow> rows, std::span<float> scores);

// The place of the first of the highest scores. Those past the end must be 0,
// and none may be negative.
size_t FindHighest(std::span<const float> scores);

}  // namespace weft

#endif  // WEFT_ENGINE_KERNELS_TERMS_H_
