// A sum of weights that does not depend on their order.

#ifndef WEFT_IO_CONVERT_EXACT_SUM_H_
#define WEFT_IO_CONVERT_EXACT_SUM_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <iterator>

namespace weft {

// Adds up to 2^32 weights in fixed point, with a 128-bit integer for each range
// of 64 exponents.
class ExactSum {
 public:
  // `weight` is positive, and not subnormal.
  void Add(float weight) {
    if (const auto whole = static_cast<int32_t>(std::min(weight, 0x1p20F));
        static_cast<float>(whole) == weight) {
      wholes_ += whole;
      return;
    }
    const auto bits = std::bit_cast<uint32_t>(weight);
    // The offset puts ordinary weights in the middle of one range.
    const uint32_t exponent = (bits >> 23) + 32;
    sums_[exponent / 64] += __uint128_t{(bits & 0x7FFFFF) | 0x800000}
                            << exponent % 64;
  }

  void Add(const ExactSum& other) {
    wholes_ += other.wholes_;
    for (size_t i = 0; i < std::size(sums_); ++i) sums_[i] += other.sums_[i];
  }

  double value() const {
    double total = 0;
    double unit = 0x1p-182;  // Less the bias of 127, the offset and 23 places.
    for (const __uint128_t sum : sums_) {
      if (sum != 0) total += static_cast<double>(sum) * unit;
      unit *= 0x1p64;
    }
    return total + static_cast<double>(wholes_);
  }

 private:
  uint64_t wholes_ =
      0;  // Most weights are small counts, which are quicker apart.
  __uint128_t sums_[5] = {};
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_EXACT_SUM_H_
