#include "tools/python/native/spelling.h"

#include "absl/numeric/int128.h"
#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_format.h"
#include "absl/time/civil_time.h"

namespace weft {

std::string SpellTime(int64_t ticks, int64_t per_second) {
  const int64_t fraction = (ticks % per_second + per_second) % per_second;
  const absl::CivilSecond time =
      absl::CivilSecond(1970) +
      (ticks / per_second - (ticks % per_second < 0 ? 1 : 0));
  std::string text =
      absl::StrFormat("%04d-%02d-%02d", time.year(), time.month(), time.day());
  if (time == absl::CivilDay(time) && fraction == 0) return text;
  absl::StrAppendFormat(&text, " %02d:%02d:%02d", time.hour(), time.minute(),
                        time.second());
  if (fraction == 0) return text;
  text += "." + std::to_string(per_second + fraction).substr(1);
  return text.erase(text.find_last_not_of('0') + 1);
}

std::string SpellBytes(std::string_view bytes) {
  std::string text;
  for (const char byte : bytes) {
    if (absl::ascii_isprint(byte) && byte != '\\') {
      text += byte;
    } else {
      absl::StrAppendFormat(&text, "\\x%02x", static_cast<uint8_t>(byte));
    }
  }
  return text;
}

std::string SpellUuid(std::string_view bytes) {
  std::string text = absl::BytesToHexString({bytes.data(), bytes.size()});
  for (const size_t dash : {8, 13, 18, 23}) text.insert(dash, "-");
  return text;
}

std::string SpellDecimal(__int128 units, int scale) {
  const absl::uint128 size =
      units < 0 ? -absl::uint128(units) : absl::uint128(units);
  std::string text = absl::StrFormat("%0*d", scale + 1, size);
  if (scale > 0) {
    text.insert(text.size() - scale, ".").erase(text.find_last_not_of('0') + 1);
    if (text.ends_with('.')) text.pop_back();
  }
  if (scale < 0) text.append(-scale, '0');
  return units < 0 ? "-" + text : text;
}

}  // namespace weft
