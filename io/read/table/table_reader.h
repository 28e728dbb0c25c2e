// The base of the readers of delimited tables.

#ifndef WEFT_IO_READ_TABLE_TABLE_READER_H_
#define WEFT_IO_READ_TABLE_TABLE_READER_H_

#include <algorithm>
#include <string_view>
#include <vector>

#include "io/read/table/integer_lines.h"
#include "io/read/table/table_layout.h"
#include "io/read/text_reader.h"

namespace weft {

class TableReader : public TextReader {
 public:
  std::optional<Declared> declared() const final { return layout_.declared; }
  void PinOptions(ReadOptions& options) const override;

 protected:
  using Fields = std::vector<std::string_view>;

  TableReader(LineStream lines, ReadOptions options, TableLayout layout)
      : TextReader(std::move(lines), std::move(options)),
        layout_(std::move(layout)),
        names_(layout_.header.begin(), layout_.header.end()) {
    if (!this->options().header_may_recur) names_.clear();
    while (!names_.empty() && names_.back().empty()) names_.pop_back();
  }

  // Calls `parse(row, text)` for each row that is not blank, a decoration or
  // the header again. The splitter `row` has from 1 to `most_fields` fields,
  // and `text` starts where the row does. Rows of the kind `integers`, if it is
  // given, may go straight to the chunk.
  template <typename ParseRow>
  absl::Status ForEachRow(
      Chunk& chunk, ParseRow parse,
      std::optional<IntegerLines> integers = std::nullopt) const {
    FieldSplitter splitter(layout_.dialect);
    if (layout_.has_rules ||
        (!names_.empty() && std::ranges::all_of(names_, IsDigits)))
      integers.reset();
    size_t misses = 0;
    return ForEachRecord(chunk, [&](std::string_view& rest) {
      if (constexpr size_t kMostMisses = 8; integers && misses < kMostMisses) {
        const size_t before = rest.size();
        integers->Take(rest, chunk.edges);
        if (rest.size() < before) {
          misses = 0;
          return absl::OkStatus();
        }
        ++misses;
      }
      const std::string_view start = rest;
      const FieldSplitter::Outcome outcome = splitter.Split(rest);
      const Fields& fields = splitter.fields();
      if (fields.empty() || ((start[0] < '0' || layout_.has_rules) &&
                             layout_.IsDecoration(start, fields.size())))
        return absl::OkStatus();
      if (!names_.empty() && IsHeaderInAnyOrder(fields))
        return CheckOrder(fields);
      ++chunk.edges.tally().records;
      if (outcome != FieldSplitter::Outcome::kWhole ||
          splitter.separators_across_lines() > 0 ||
          fields.size() > layout_.most_fields) {
        WEFT_RETURN_IF_ERROR(CheckShape(splitter, outcome));
      }
      return parse(splitter, start);
    });
  }

  // The flags of the layout, and the columns that the user picked.
  std::vector<std::string> GivenFlags() const;

  const TableLayout& layout() const { return layout_; }

 private:
  static constexpr size_t kMostShuffledNames = 32;

  static bool IsDigits(std::string_view name) {
    return name.find_first_not_of("0123456789") == std::string_view::npos;
  }

  bool IsHeaderInAnyOrder(const Fields& fields) const {
    return fields.size() == names_.size() &&
           (fields.size() > kMostShuffledNames
                ? std::ranges::equal(fields, names_)
                : std::ranges::count(names_, fields[0]) > 0 &&
                      std::ranges::is_permutation(fields, names_));
  }
  absl::Status CheckOrder(const Fields& fields) const;
  size_t WholeRecords(std::string_view lines) const final;
  absl::Status CheckShape(const FieldSplitter& splitter,
                          FieldSplitter::Outcome outcome) const;

  const TableLayout layout_;
  Fields names_;  // The header as a row that repeats it is split.
};

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_TABLE_READER_H_
