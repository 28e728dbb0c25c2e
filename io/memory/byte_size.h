// Sizes in bytes, as people write them.

#ifndef WEFT_IO_MEMORY_BYTE_SIZE_H_
#define WEFT_IO_MEMORY_BYTE_SIZE_H_

#include <cstdint>
#include <string>
#include <string_view>

#include "io/status.h"

namespace weft {

inline constexpr uint64_t kKiB = 1024;
inline constexpr uint64_t kMiB = 1024 * kKiB;
inline constexpr uint64_t kGiB = 1024 * kMiB;

// Reads "512M", "1.5G", "2GiB" or a plain count. Units are powers of 1024.
absl::StatusOr<uint64_t> ParseByteSize(std::string_view text);

// Rounds up, so that the text is a budget large enough for `bytes`.
std::string FormatByteSize(uint64_t bytes);

}  // namespace weft

#endif  // WEFT_IO_MEMORY_BYTE_SIZE_H_
