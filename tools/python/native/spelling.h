// The text that stands for an id which is neither text nor a number. It is the
// same for NumPy and for Arrow, and weft/_ids.py reads it back.

#ifndef WEFT_TOOLS_PYTHON_NATIVE_SPELLING_H_
#define WEFT_TOOLS_PYTHON_NATIVE_SPELLING_H_

#include <cstdint>
#include <string>
#include <string_view>

namespace weft {

// "2024-03-01", and the time of day unless it is midnight. `ticks` count from
// 1970 in UTC, and `per_second` is a power of ten.
std::string SpellTime(int64_t ticks, int64_t per_second);

// Printable ASCII stays. Any other byte, and the backslash, becomes "\xNN".
std::string SpellBytes(std::string_view bytes);

// `bytes` has 16 of them.
std::string SpellUuid(std::string_view bytes);

// The number `units` / 10^`scale`, without zeros at the end of a fraction.
std::string SpellDecimal(__int128 units, int scale);

}  // namespace weft

#endif  // WEFT_TOOLS_PYTHON_NATIVE_SPELLING_H_
