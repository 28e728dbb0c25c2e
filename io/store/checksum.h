#ifndef WEFT_IO_STORE_CHECKSUM_H_
#define WEFT_IO_STORE_CHECKSUM_H_

#include <cstdint>
#include <string_view>

#include "xxhash.h"

namespace weft {

// XXH3, 64 bits. Passing one checksum as the next one's seed chains them.
inline uint64_t Checksum(std::string_view bytes, uint64_t seed = 0) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

}  // namespace weft

#endif  // WEFT_IO_STORE_CHECKSUM_H_
