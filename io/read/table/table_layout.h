// Works out from a sample how a delimited table is laid out.

#ifndef WEFT_IO_READ_TABLE_TABLE_LAYOUT_H_
#define WEFT_IO_READ_TABLE_TABLE_LAYOUT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/table/field_splitter.h"
#include "io/read/text_reader.h"

namespace weft {

using TableRow = std::vector<std::string>;

struct TableLayout {
  // The cells of the sample in one column, without the empty ones.
  std::vector<std::string_view> Cells(size_t column) const;
  // Its name in the header, or else its number.
  std::string ColumnName(size_t column) const;
  // Whether the first column is the unnamed one in which pandas and R number
  // rows.
  bool HasIndexColumn() const;
  // Whether a record that starts at `text` and has `fields` fields is a
  // comment.
  bool IsComment(std::string_view text, size_t fields) const;
  std::string Describe() const;

  Dialect dialect;
  bool has_comments = false;
  uint64_t title_lines = 0;
  std::optional<uint64_t> declared_records;  // In a KONECT or SNAP comment.
  TableRow header;                           // Empty if there is none.
  size_t width = 0;
  // A line with more probably has an unquoted separator in an id.
  size_t most_fields = 0;
  std::vector<TableRow> sample;
};

// Moves `lines` past the comments, the title and the header.
absl::StatusOr<TableLayout> ReadTableLayout(LineStream& lines,
                                            const ReadOptions& options);

// The decimal mark that the cells prove, or 0.
char DecimalMark(const std::vector<std::string_view>& cells);

// With either decimal mark.
bool IsNumeric(std::string_view cell);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_TABLE_LAYOUT_H_
