#include "io/read/reading.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"

namespace weft {

std::string ShellWord(std::string_view value) {
  const bool is_plain =
      !value.empty() && std::ranges::all_of(value, [](char c) {
        return absl::ascii_isalnum(c) ||
               std::string_view("_-./:,").find(c) != std::string_view::npos;
      });
  const std::string text(value);
  return is_plain ? text
                  : "'" + absl::StrReplaceAll(text, {{"'", "'\\''"}}) + "'";
}

std::string FlagWith(std::string_view flag, std::string_view value) {
  return std::string(flag) + (value.starts_with('-') ? "=" : " ") +
         ShellWord(value);
}

}  // namespace weft
