#include "io/read/text.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_replace.h"

#include "io/graph.h"
#include "io/printable.h"

namespace weft {
namespace {

std::optional<double> ParsePlainNumber(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (end != text.begin() && text.end() - end > 2 && *end == 'D' &&
      (end[1] == '+' || end[1] == '-')) {
    std::string usual(text);  // Fortran writes 1.0D+00.
    usual[end - text.begin()] = 'e';
    return text.find('.') == std::string_view::npos ||
                   std::ranges::count(text, 'D') > 1
               ? std::nullopt
               : ParsePlainNumber(usual);
  }
  if (end != text.end() || text.empty()) return std::nullopt;
  // Too large or too small for a double, and so for a weight.
  return error == std::errc() ? value : std::numeric_limits<double>::max();
}

// "1.234,5" as "1234.5". Empty unless every group has three digits.
std::string WithoutGrouping(std::string_view number, char decimal_mark) {
  const std::string text = absl::StrReplaceAll(
      std::string(number), {{"\u00A0", " "}, {"\u202F", " "}});
  std::string plain;
  bool in_fraction = false;
  for (size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (c == decimal_mark) {
      plain += '.';
      in_fraction = true;
    } else if (c == '.' || c == ',' || c == ' ' || c == '\'') {
      const size_t digits =
          std::min(text.find_first_not_of("0123456789", i + 1), text.size()) -
          i - 1;
      if (in_fraction || digits != 3 || plain.empty() || plain == "0")
        return "";
    } else {
      plain += c;
    }
  }
  return plain;
}

// What is wrong with a weight, or null.
const char* WeightFault(double weight) {
  if (weight == 0 || (weight >= kMinWeight && weight <= kMaxStoredWeight))
    return nullptr;
  if (std::isnan(weight)) return "is not a number";
  if (std::isinf(weight)) return "is infinite";
  return weight < 0 ? "is negative; weights must be at least 0"
                    : "is out of range; weights other than 0 must lie between "
                      "1e-30 and 1e30";
}

absl::Status BadWeight(const std::string& shown, double weight) {
  return InputError(
      "weight %s %s (%s)", shown, WeightFault(weight),
      weight < 0 ? "--skip-bad-lines leaves such edges out; --unweighted would "
                   "keep them, and give them a weight of 1 like all others"
                 : "--unweighted ignores weights");
}

}  // namespace

std::string_view TakeLine(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return Trim(line);
}

std::string_view TakeWord(std::string_view& line) {
  const auto* const begin = std::ranges::find_if_not(line, IsBlank);
  const auto* const end = std::find_if(begin, line.end(), IsBlank);
  line = {end, line.end()};
  return {begin, end};
}

uint64_t CountLines(std::string_view text) {
  uint64_t lines = 0;
  // Counting in bytes lets the compiler use every lane of a vector.
  constexpr size_t kStep = 240;
  for (size_t i = 0; i < text.size(); i += kStep) {
    uint8_t count = 0;
    for (const char c : text.substr(i, kStep)) count += c == '\n' ? 1 : 0;
    lines += count;
  }
  return lines;
}

std::string Lowercase(std::string_view text) {
  return absl::AsciiStrToLower({text.data(), text.size()});
}

std::string Quoted(std::string_view text) {
  size_t size = std::min<size_t>(text.size(), 60);
  while (size > 0 && size < text.size() && (text[size] & 0xC0) == 0x80)
    --size;  // Not inside a character.
  return absl::StrFormat("\"%s%s\"",
                         Printable(absl::Utf8SafeCEscape({text.data(), size})),
                         size < text.size() ? "..." : "");
}

std::optional<uint64_t> ParseCount(std::string_view text) {
  uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  if (error != std::errc() || end != text.end()) return std::nullopt;
  return value;
}

std::vector<uint64_t> ParseCounts(std::string_view line) {
  std::vector<uint64_t> counts;
  for (line = Trim(line); !line.empty();) {
    const std::optional<uint64_t> count = ParseCount(TakeWord(line));
    if (!count) return {};
    counts.push_back(*count);
  }
  return counts;
}

std::optional<double> ParseNumber(std::string_view text, char decimal_mark) {
  if (decimal_mark != ',') {
    if (const std::optional<double> value = ParsePlainNumber(text))
      return value;
  }
  if (decimal_mark == 0) return std::nullopt;
  return ParsePlainNumber(WithoutGrouping(text, decimal_mark));
}

absl::StatusOr<float> CheckWeight(double weight) {
  if (WeightFault(weight) != nullptr)
    return BadWeight(absl::StrFormat("%g", weight), weight);
  return static_cast<float>(weight);
}

absl::StatusOr<float> internal::ParseLongWeight(std::string_view text,
                                                char decimal_mark) {
  const std::optional<double> weight = ParseNumber(text, decimal_mark);
  if (!weight && (ParseNumber(text, ',') || ParseNumber(text, '.'))) {
    return InputError(
        "weight %s has a mark that could be decimal or group thousands "
        "(--decimal point or --decimal comma decides)",
        Quoted(text));
  }
  if (text.empty())
    return InputError("the weight is missing (--unweighted ignores weights)");
  if (const std::optional<bool> flag =
          weight ? std::nullopt : ParseBoolean(text))
    return *flag ? 1 : 0;
  if (WeightFault(weight.value_or(NAN)) != nullptr)
    return BadWeight(Quoted(text), weight.value_or(NAN));
  return static_cast<float>(*weight);
}

std::optional<bool> ParseBoolean(std::string_view text) {
  const absl::string_view word(text.data(), text.size());
  if (absl::EqualsIgnoreCase(word, "true")) return true;
  return absl::EqualsIgnoreCase(word, "false") ? std::optional(false)
                                               : std::nullopt;
}

absl::StatusOr<float> WeightRule::Check(double value) const {
  if (unweighted) return value == 0 ? 0 : 1;
  return skips_negative && value < 0 ? -1 : CheckWeight(value);
}

absl::StatusOr<float> WeightRule::Parse(std::string_view text,
                                        char decimal_mark) const {
  if (!unweighted && !(skips_negative && text.starts_with('-')))
    return ParseWeight(text, decimal_mark);
  const std::optional<double> value = ParseNumber(text, decimal_mark);
  if (!value || std::isnan(*value))
    return InputError("cell %s is not a number", Quoted(text));
  return Check(*value);
}

}  // namespace weft
