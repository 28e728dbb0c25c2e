#ifndef WEFT_IO_STORE_CHECKSUM_H_
#define WEFT_IO_STORE_CHECKSUM_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "absl/strings/str_format.h"
#include "xxhash.h"

namespace weft {

// XXH3, 64 bits. Passing one checksum as the next one's seed chains them.
inline uint64_t Checksum(std::string_view bytes, uint64_t seed = 0) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

// As weft's JSON files hold a checksum.
inline std::string FingerprintText(uint64_t checksum) {
  return absl::StrFormat("%016x", checksum);
}

}  // namespace weft

#endif  // WEFT_IO_STORE_CHECKSUM_H_
