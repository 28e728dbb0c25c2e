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

// For loops whose steps are too short to pay for a call of a Highway kernel.
class ByteLanes {
 public:
  static constexpr size_t kCount = 16;

  explicit ByteLanes(const void* bytes) { std::memcpy(&lanes_, bytes, kCount); }

  // Bit i is set if byte i equals one of `wanted`.
  template <typename... Char>
  uint64_t Matches(Char... wanted) const {
    const auto equal = ((lanes_ == wanted) | ...);
#ifdef __SSE2__
    return _mm_movemask_epi8(reinterpret_cast<__m128i>(equal));
#else
    uint64_t mask = 0;
    for (size_t i = 0; i < kCount; ++i) mask |= (equal[i] & 1U) << i;
    return mask;
#endif
  }

 private:
  char lanes_ [[gnu::vector_size(kCount)]] = {};
};

}  // namespace weft

#endif  // WEFT_IO_READ_BYTE_LANES_H_
