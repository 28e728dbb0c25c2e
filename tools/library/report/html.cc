#include "tools/library/report/html.h"

#include <algorithm>

#include "absl/strings/str_format.h"

namespace weft {

std::string Escaped(std::string_view text, size_t most_bytes) {
  std::string safe;
  for (const char c : text) {
    const bool continues_character = (c & 0xC0) == 0x80;
    if (safe.size() >= most_bytes + (continues_character ? 3 : 0))
      return safe + "…";
    if (std::string_view("<>&\"'").find(c) != std::string_view::npos) {
      absl::StrAppendFormat(&safe, "&#%d;", c);
    } else {
      safe += static_cast<uint8_t>(c) < ' ' ? ' ' : c;
    }
  }
  return safe;
}

std::string Grouped(uint64_t number) {
  return number < 1000 ? std::to_string(number)
                       : absl::StrFormat("%s,%03d", Grouped(number / 1000),
                                         number % 1000);
}

std::string Bar(double share) {
  return absl::StrFormat(R"(<div class=bar style="width:%.1f%%"></div>)",
                         share > 0 ? 100 * std::min(share, 1.0) : 0);
}

}  // namespace weft
