// Compares sixteen bytes at once.

#ifndef WEFT_IO_READ_BYTE_LANES_H_
#define WEFT_IO_READ_BYTE_LANES_H_

#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace weft {

// The number that has one digit, from 0 to 9, in each byte. The first byte has
// the highest.
inline uint64_t ValueOfDigits(uint64_t digits) {
  const uint64_t twos = (digits * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FF;
  const uint64_t fours = (twos * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFF;
  return fours * (uint64_t{10000} << 32 | 1) >> 32;
}

// For loops whose steps are too short to pay for a call of a Highway kernel.
class ByteLanes {
 public:
  static constexpr size_t kCount = 16;

  explicit ByteLanes(const void* bytes) { std::memcpy(&lanes_, bytes, kCount); }

  // Bit i is set if byte i equals one of `wanted`.
  template <typename... Char>
  uint64_t Matches(Char... wanted) const {
    return MaskOf(((lanes_ == wanted) | ...));
  }

  uint64_t NonDigits() const { return MaskOf((lanes_ < '0') | (lanes_ > '9')); }

 private:
  static uint64_t MaskOf(auto chosen) {
#ifdef __SSE2__
    return _mm_movemask_epi8(reinterpret_cast<__m128i>(chosen));
#else
    uint64_t mask = 0;
    for (size_t i = 0; i < kCount; ++i) mask |= (chosen[i] & 1U) << i;
    return mask;
#endif
  }

  char lanes_ [[gnu::vector_size(kCount)]] = {};
};

}  // namespace weft

#endif  // WEFT_IO_READ_BYTE_LANES_H_
