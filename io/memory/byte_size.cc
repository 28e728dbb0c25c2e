#include "io/memory/byte_size.h"

#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"

#include "io/graph.h"

namespace weft {

absl::StatusOr<uint64_t> ParseByteSize(std::string_view text) {
  const char* const end = text.data() + text.size();
  double count = 0;
  const auto [rest, error] = std::from_chars(text.data(), end, count);
  std::string unit(rest, end);
  absl::StripAsciiWhitespace(&unit);
  absl::AsciiStrToUpper(&unit);

  int shift = unit.empty() || unit == "B" ? 0 : -1;
  int power = 0;
  for (const std::string prefix : {"K", "M", "G", "T"}) {
    power += 10;
    if (unit == prefix || unit == prefix + "B" || unit == prefix + "IB")
      shift = power;
  }
  const double bytes = std::ldexp(count, shift);
  if (error != std::errc() || shift < 0 || !(bytes >= 1 && bytes < 0x1p62)) {
    return UsageError("\"%s\" is not a size; write it like 512M or 2G", text);
  }
  return static_cast<uint64_t>(bytes);
}

std::string FormatByteSize(uint64_t bytes) {
  if (bytes < kMiB) return absl::StrFormat("%dK", CeilDiv(bytes, kKiB));
  if (bytes < 10 * kGiB) return absl::StrFormat("%dM", CeilDiv(bytes, kMiB));
  return absl::StrFormat("%dG", CeilDiv(bytes, kGiB));
}

}  // namespace weft
