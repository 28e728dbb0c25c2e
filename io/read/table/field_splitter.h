// Splits delimited text into records and fields.

#ifndef WEFT_IO_READ_TABLE_FIELD_SPLITTER_H_
#define WEFT_IO_READ_TABLE_FIELD_SPLITTER_H_

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace weft {

struct Dialect {
  bool is_spaces() const { return separator == " "; }
  // Tabs and spaces separate files whose writers seldom quote anything.
  bool is_blank_separated() const { return is_spaces() || separator == "\t"; }

  std::string separator = "\t";  // " " stands for runs of spaces and tabs.
  bool quotes = true;
  // Inside quotes, a backslash always escapes a quote or a backslash. Otherwise
  // it escapes only a quote that could not be the closing one.
  bool backslashes = false;
};

class FieldSplitter {
 public:
  enum class Outcome : uint8_t {
    kWhole,
    // A quote opens a field and nothing closes it before the text ends.
    kOpenQuote,
    // A quote opens a field, and the next one is on a later line and closes
    // nothing.
    kStrayQuote,
  };

  explicit FieldSplitter(Dialect dialect) : dialect_(std::move(dialect)) {}

  // Takes one record off the front of `text`. A quote that does not enclose its
  // field is part of the field.
  Outcome Split(std::string_view& text);

  // Trimmed and unquoted, without the empty ones at the end. They last until
  // the next Split().
  const std::vector<std::string_view>& fields() const { return fields_; }
  size_t fields_with_empty() const { return fields_with_empty_; }
  // Only the first 64 fields can say that they were.
  bool was_quoted(size_t field) const {
    return field < 64 && (quoted_ >> field & 1) != 0;
  }
  // The most separators inside one quoted field that spans lines.
  size_t separators_across_lines() const { return separators_across_lines_; }

 private:
  // False unless the record has no quote, and no blank beside a separator.
  bool SplitPlain(std::string_view& text);
  Outcome SplitAny(std::string_view& text);
  const char* SkipBlanks(const char* at, const char* end) const;
  const char* FieldEnd(const char* at, const char* end) const;
  bool EndsField(const char* at, const char* end) const;
  // Adds the field and returns its end, or returns null and sets `outcome`.
  const char* TakeQuoted(const char* open, const char* end, Outcome& outcome);

  Dialect dialect_;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;
  size_t fields_with_empty_ = 0;
  uint64_t quoted_ = 0;
  size_t separators_across_lines_ = 0;
};

// How much of `lines` is whole records.
size_t WholeRecordsOf(const Dialect& dialect, std::string_view lines);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_FIELD_SPLITTER_H_
