#include "io/read/table/field_splitter.h"

#include <algorithm>
#include <bit>
#include <cstring>

#include "io/read/byte_lanes.h"
#include "io/read/text.h"

namespace weft {
namespace {

// The first `a`, `b` or `c`. Eight bytes at a time, most ids take one step.
inline const char* FindAny(const char* at, const char* end, char a, char b,
                           char c) {
  constexpr uint64_t kOnes = 0x0101010101010101;
  for (; end - at >= 8; at += 8) {
    uint64_t word = 0;
    std::memcpy(&word, at, sizeof word);
    const auto matches = [word](uint8_t byte) {
      const uint64_t zeros = word ^ kOnes * byte;
      return (zeros - kOnes) & ~zeros;
    };
    if (const uint64_t found =
            (matches(a) | matches(b) | matches(c)) & kOnes << 7)
      return at + std::countr_zero(found) / 8;
  }
  while (at < end && *at != a && *at != b && *at != c) ++at;
  return at;
}

}  // namespace

inline const char* FieldSplitter::SkipBlanks(const char* at,
                                             const char* end) const {
  while (at < end && IsBlank(*at) &&
         (*at != dialect_.separator[0] || *at == ' '))
    ++at;
  return at;
}

inline const char* FieldSplitter::FieldEnd(const char* at,
                                           const char* end) const {
  const std::string_view separator = dialect_.separator;
  while (true) {
    at =
        FindAny(at, end, separator[0], separator[0] == ' ' ? '\t' : '\n', '\n');
    if (separator.size() == 1 || at == end || *at == '\n' ||
        std::string_view(at, end).starts_with(separator))
      return at;
    ++at;
  }
}

inline bool FieldSplitter::SplitPlain(std::string_view& text) {
  constexpr size_t kWindow = 2 * ByteLanes::kCount;
  if (dialect_.separator.size() > 1) return false;
  const char separator = dialect_.separator[0];
  // Between spaces, a tab is a separator too.
  const char mark = separator == ' ' ? '\t' : '"';
  const char* field = text.begin();
  for (const char* at = field; text.end() - at >= std::ptrdiff_t{kWindow};
       at += kWindow) {
    const ByteLanes low(at);
    const ByteLanes high(at + ByteLanes::kCount);
    const auto find = [&](auto... wanted) {
      return low.Matches(wanted...) | high.Matches(wanted...)
                                          << ByteLanes::kCount;
    };
    const uint64_t breaks = find('\n');
    const uint64_t in_line = breaks ^ (breaks - 1);
    if ((find('"', mark) & in_line) != 0) return false;
    for (uint64_t ends = (find(separator) | breaks) & in_line; ends != 0;
         ends &= ends - 1) {
      const char* const end = at + std::countr_zero(ends);
      const char* const last = end > field && end[-1] == '\r' ? end - 1 : end;
      if (IsBlank(*field) || (last > field && IsBlank(last[-1]))) return false;
      fields_.emplace_back(field, last - field);
      field = end + 1;
    }
    if (breaks != 0) {
      text = {field, text.end()};
      return true;
    }
  }
  return false;
}

[[gnu::flatten]] FieldSplitter::Outcome FieldSplitter::Split(
    std::string_view& text) {
  fields_.clear();
  separators_across_lines_ = 0;
  quoted_ = 0;
  const Outcome outcome = SplitPlain(text) ? Outcome::kWhole : SplitAny(text);
  fields_with_empty_ = fields_.size();
  while (!fields_.empty() && fields_.back().empty()) fields_.pop_back();
  return outcome;
}

[[gnu::noinline]] FieldSplitter::Outcome FieldSplitter::SplitAny(
    std::string_view& text) {
  fields_.clear();
  if (!unescaped_.empty()) unescaped_.clear();
  Outcome outcome = Outcome::kWhole;
  const char* at = text.begin();
  const char* const end = text.end();
  while (true) {
    at = SkipBlanks(at, end);
    const char* after = dialect_.quotes && at < end && *at == '"'
                            ? TakeQuoted(at, end, outcome)
                            : nullptr;
    if (after == nullptr) {
      after = FieldEnd(at, end);
      const char* last = after;
      while (last > at && IsBlank(last[-1])) --last;
      fields_.emplace_back(at, last - at);
    }
    if (after == end || *after == '\n') {
      text = {after == end ? end : after + 1, end};
      return outcome;
    }
    at = after + dialect_.separator.size();
  }
}

bool FieldSplitter::EndsField(const char* at, const char* end) const {
  if (dialect_.is_spaces() && at < end && IsBlank(*at)) return true;
  at = SkipBlanks(at, end);
  return at == end || *at == '\n' ||
         std::string_view(at, end).starts_with(dialect_.separator);
}

const char* FieldSplitter::TakeQuoted(const char* open, const char* end,
                                      Outcome& outcome) {
  std::string* unescaped = nullptr;
  const char* copied = open + 1;
  const char* at = copied;
  for (; (at = FindAny(at, end, '"', '\\', '"')) < end; ++at) {
    const char next = at + 1 < end ? at[1] : '\0';
    if (*at == '"' && next != '"') break;
    const bool escapes =
        *at == '"' ||
        (dialect_.backslashes
             ? next == '"' || next == '\\'
             : next == '"' && !EndsField(at + 2, end) && at[2] != '"');
    if (!escapes) continue;
    if (unescaped == nullptr) unescaped = &unescaped_.emplace_back();
    unescaped->append(copied, at);
    copied = ++at;
  }

  const std::string_view inside(open + 1, at);
  const bool spans_lines = inside.find('\n') != std::string_view::npos;
  if (at == end || !EndsField(at + 1, end)) {
    if (at == end) outcome = Outcome::kOpenQuote;
    if (at < end && spans_lines && outcome == Outcome::kWhole)
      outcome = Outcome::kStrayQuote;
    return nullptr;
  }
  if (spans_lines) {
    separators_across_lines_ =
        std::max<size_t>(separators_across_lines_,
                         std::ranges::count(inside, dialect_.separator[0]));
  }
  if (fields_.size() < 64) quoted_ |= uint64_t{1} << fields_.size();
  fields_.push_back(unescaped == nullptr ? inside
                                         : unescaped->append(copied, at));
  return FieldEnd(at + 1, end);
}

size_t WholeRecordsOf(const Dialect& dialect, std::string_view lines) {
  if (!dialect.quotes || lines.find('"') == std::string_view::npos)
    return lines.size();
  // Only splitting from the start tells which line breaks are inside quotes.
  FieldSplitter splitter(dialect);
  for (std::string_view rest = lines; !rest.empty();) {
    const size_t whole = lines.size() - rest.size();
    if (splitter.Split(rest) == FieldSplitter::Outcome::kOpenQuote)
      return whole;
  }
  return lines.size();
}

}  // namespace weft
