// The two loops that decoding spends its time in, on the best SIMD target.

#ifndef WEFT_IO_STORE_PLANE_KERNELS_H_
#define WEFT_IO_STORE_PLANE_KERNELS_H_

#include <cstddef>
#include <cstdint>

namespace weft {

// out[i] = out[i - 1] + 256 * high[i] + low[i], modulo 2^16. Returns the
// largest.
uint16_t SumGaps(const uint8_t* low, const uint8_t* high, size_t count,
                 uint16_t* out);

void WidenBytes(const uint8_t* bytes, size_t count, float* out);

}  // namespace weft

#endif  // WEFT_IO_STORE_PLANE_KERNELS_H_
