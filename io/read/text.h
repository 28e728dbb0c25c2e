// Lines, words and numbers: the small steps that the text formats share.

#ifndef WEFT_IO_READ_TEXT_H_
#define WEFT_IO_READ_TEXT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/status.h"

namespace weft {

constexpr bool IsBlank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

constexpr std::string_view Trim(std::string_view text) {
  while (!text.empty() && IsBlank(text.front())) text.remove_prefix(1);
  while (!text.empty() && IsBlank(text.back())) text.remove_suffix(1);
  return text;
}

constexpr bool HasCommentMark(std::string_view text) {
  return text.starts_with('#') || text.starts_with('%');
}

// "#love" can be an id. "# love" and "%%" are comments.
constexpr bool LooksLikeComment(std::string_view text) {
  return HasCommentMark(text) &&
         (text.size() == 1 || std::string_view(" \t\r\n#%!-=*").find(text[1]) !=
                                  std::string_view::npos);
}

// Takes a line off the front of `text`, and returns it trimmed.
std::string_view TakeLine(std::string_view& text);
// Takes the next run of non-blanks off a line. Empty at its end.
std::string_view TakeWord(std::string_view& line);

uint64_t CountLines(std::string_view text);
std::string Lowercase(std::string_view text);
// In quotes, shortened and safe for a terminal.
std::string Quoted(std::string_view text);

// Digits and nothing else.
std::optional<uint64_t> ParseCount(std::string_view text);

// The words of a line, if all are counts. Otherwise none.
std::vector<uint64_t> ParseCounts(std::string_view line);

// Also reads "nan" and "inf". If the `decimal_mark` is known, the other mark
// and spaces may group the thousands. If it is 0, only a point is understood.
std::optional<double> ParseNumber(std::string_view text, char decimal_mark = 0);

// Fails unless it is zero or inside the limits of io/graph.h.
absl::StatusOr<float> CheckWeight(double weight);
namespace internal {
absl::StatusOr<float> ParseLongWeight(std::string_view text, char decimal_mark);
}  // namespace internal

inline absl::StatusOr<float> ParseWeight(std::string_view text,
                                         char decimal_mark = 0) {
  if (text.size() == 1 && text[0] >= '0' && text[0] <= '9')
    return static_cast<float>(text[0] - '0');
  return internal::ParseLongWeight(text, decimal_mark);
}
// "true" or "false", in any case.
std::optional<bool> ParseBoolean(std::string_view text);

// How the entries of a matrix or a list become weights. A zero is no edge, even
// if they are `unweighted`.
struct WeightRule {
  absl::StatusOr<float> Check(double value) const;
  absl::StatusOr<float> Parse(std::string_view text,
                              char decimal_mark = 0) const;

  bool unweighted = false;
  // A negative one is passed on for EdgeBatch to leave out, so that the rest of
  // its line stays.
  bool skips_negative = false;
};

}  // namespace weft

#endif  // WEFT_IO_READ_TEXT_H_
