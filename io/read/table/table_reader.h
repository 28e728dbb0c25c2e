// The base of the readers of delimited tables.

#ifndef WEFT_IO_READ_TABLE_TABLE_READER_H_
#define WEFT_IO_READ_TABLE_TABLE_READER_H_

#include <algorithm>
#include <string_view>
#include <vector>

#include "io/read/table/table_layout.h"
#include "io/read/text_reader.h"

namespace weft {

class TableReader : public TextReader {
 public:
  std::optional<Declared> declared() const final {
    return layout_.declared_records
               ? std::optional(
                     Declared{*layout_.declared_records, /*exactly=*/false})
               : std::nullopt;
  }

 protected:
  using Fields = std::vector<std::string_view>;

  TableReader(LineStream lines, ReadOptions options, TableLayout layout)
      : TextReader(std::move(lines), std::move(options)),
        layout_(std::move(layout)) {}

  // Calls `parse(fields)` for each row that is not blank, a comment or the
  // header again. It has from 1 to `most_fields` fields.
  template <typename ParseRow>
  absl::Status ForEachRow(Chunk& chunk, ParseRow parse) const {
    FieldSplitter splitter(layout_.dialect);
    return ForEachRecord(chunk, [&](std::string_view& rest) {
      const std::string_view start = rest;
      const FieldSplitter::Outcome outcome = splitter.Split(rest);
      const Fields& fields = splitter.fields();
      if (fields.empty() ||
          (start[0] <= '%' && layout_.IsComment(start, fields.size())) ||
          std::ranges::equal(fields, layout_.header)) {
        return absl::OkStatus();
      }
      ++chunk.edges.tally().records;
      if (outcome != FieldSplitter::Outcome::kWhole ||
          splitter.separators_across_lines() > 0 ||
          fields.size() > layout_.most_fields) {
        WEFT_RETURN_IF_ERROR(CheckShape(splitter, outcome));
      }
      return parse(fields);
    });
  }

  const TableLayout& layout() const { return layout_; }

 private:
  size_t WholeRecords(std::string_view lines) const final;
  absl::Status CheckShape(const FieldSplitter& splitter,
                          FieldSplitter::Outcome outcome) const;

  TableLayout layout_;
};

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_TABLE_READER_H_
