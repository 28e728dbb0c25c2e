#include "io/printable.h"

#include <cstdint>

#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "utf8cpp/utf8.h"

namespace weft {

namespace {

bool Steers(uint32_t c) {
  return (c < ' ' && c != '\t' && c != '\n') || (c >= 0x7F && c <= 0x9F) ||
         c == 0x61C || c == 0x200E || c == 0x200F ||
         (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

}  // namespace

std::string Printable(std::string_view text) {
  std::string shown;
  for (const char* at = text.begin(); at != text.end();) {
    for (const char* const valid = utf8::find_invalid(at, text.end());
         at != valid;) {
      const char* const start = at;
      if (const uint32_t c = utf8::unchecked::next(at); Steers(c)) {
        absl::StrAppendFormat(&shown, "\\u%04x", c);
      } else {
        shown.append(start, at);
      }
    }
    if (at != text.end())
      absl::StrAppendFormat(&shown, "\\x%02x", static_cast<uint8_t>(*at++));
  }
  return shown;
}

std::string PrintableMessage(std::string_view text) {
  return absl::StrReplaceAll(Printable(text),
                             {{"\n  ", "\n  "}, {"\n", "\\n"}});
}

}  // namespace weft
