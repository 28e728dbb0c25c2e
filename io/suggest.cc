#include "io/suggest.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"

#include "io/read/text.h"

namespace weft {
namespace {

size_t EditDistance(std::string_view a, std::string_view b) {
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j)
      diagonal = std::exchange(
          row[j], std::min({row[j] + 1, row[j - 1] + 1,
                            diagonal + (letter == b[j - 1] ? 0 : 1)}));
  }
  return row.back();
}

}  // namespace

std::string Suggestion(std::string_view word,
                       const std::vector<std::string>& choices) {
  const std::string typed = Lowercase(word);
  const auto slips = [&](const std::string& choice) {
    const bool is_part =
        typed.size() >= 3 && choice.find(typed) != std::string::npos;
    return is_part ? 1 : EditDistance(typed, choice);
  };
  const auto best = std::ranges::min_element(choices, {}, slips);
  return best != choices.end() &&
                 slips(*best) <= std::min<size_t>(2, typed.size() / 2)
             ? "; did you mean " + *best + "?"
             : "";
}

std::string NotOneOf(std::string_view word,
                     const std::vector<std::string>& choices) {
  return absl::StrFormat("%s is not one of %s%s", Quoted(word),
                         absl::StrJoin(choices, ", "),
                         Suggestion(word, choices));
}

}  // namespace weft
