// Works out from a sample how a delimited table is laid out, and profiles its
// columns.

#ifndef WEFT_IO_READ_TABLE_TABLE_LAYOUT_H_
#define WEFT_IO_READ_TABLE_TABLE_LAYOUT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/table/column_profile.h"
#include "io/read/table/field_splitter.h"
#include "io/read/text_reader.h"

namespace weft {

struct TableLayout {
  // Columns past these are not profiled.
  static constexpr size_t kMostProfiles = 200;

  // A line of distinct ids cannot have more. A field takes some sixty bytes
  // while it is read.
  static constexpr size_t kMostFields = 200'000;

  // Fills in `columns` from the header and the sample.
  void Profile();

  // The cells of the sample in one column, without the nulls.
  std::vector<std::string_view> Cells(size_t column) const;
  // Its name in the header, or else its number.
  std::string ColumnName(size_t column) const;
  // The leading columns in which pandas and R number rows. A file has one for
  // each time that it was saved so.
  size_t IndexColumns() const;
  bool HasIndexColumn() const { return IndexColumns() > 0; }

  // Whether a record that starts at `text` and has `fields` fields is a
  // comment, a rule or a footer.
  bool IsDecoration(std::string_view text, size_t fields) const;
  std::string Describe() const;
  // The flags that pin the separator and the header.
  std::vector<std::string> Flags() const;

  Dialect dialect;
  bool has_comments = false;
  bool has_rules = false;  // Lines of dashes, as database shells draw them.
  uint64_t title_lines = 0;
  bool has_size_line = false;
  std::optional<Declared> declared;  // By that, or by a KONECT or SNAP comment.
  // KONECT's third column is the weight. A symmetric graph has each edge in one
  // direction only.
  bool is_konect = false;
  bool is_symmetric = false;
  TableRow header;  // Empty if there is none.
  // The first row of the sample is as likely to be a header.
  bool may_have_header = false;
  // In JSON, the order of the columns means little.
  bool is_ordered = true;
  size_t width = 0;
  // A line with more probably has an unquoted separator in an id.
  size_t most_fields = 0;
  std::vector<TableRow> sample;
  bool is_whole = false;               // The sample is all of the table.
  std::vector<ColumnProfile> columns;  // At least two.
};

absl::Status TooManyFields(size_t fields);

// Moves `lines` past the comments, the title and the header.
absl::StatusOr<TableLayout> ReadTableLayout(LineStream& lines,
                                            const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_TABLE_LAYOUT_H_
