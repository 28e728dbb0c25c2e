// Keeps threads from slowing each other down through the processor's cache.

#ifndef WEFT_IO_PARALLEL_OWN_LINES_H_
#define WEFT_IO_PARALLEL_OWN_LINES_H_

#include <cstddef>

namespace weft {

// The alignment of an object that one thread changes often, and whose
// neighbours belong to others. Processors fetch lines of 64 bytes in pairs.
inline constexpr size_t kOwnLines = 128;

}  // namespace weft

#endif  // WEFT_IO_PARALLEL_OWN_LINES_H_
