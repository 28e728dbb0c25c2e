// Reads a delimited table of any width, row by row.

#ifndef WEFT_IO_READ_TABLE_ROWS_H_
#define WEFT_IO_READ_TABLE_ROWS_H_

#include <string>
#include <string_view>
#include <vector>

#include "absl/functional/function_ref.h"

#include "io/process/workspace.h"
#include "io/read/table/table_layout.h"
#include "io/read/text_reader.h"

namespace weft {

using RowVisit = absl::FunctionRef<absl::Status(
    const TableLayout& layout, const std::vector<std::string_view>& fields)>;

// The table may be in any dialect, encoding and compression that an edge list
// may. An error from `visit` ends the read, and gets the file and line.
absl::Status ForEachTableRow(Workspace& workspace, const std::string& path,
                             RowVisit visit);

// The same file as lines of text.
absl::StatusOr<LineStream> OpenLines(Workspace& workspace,
                                     const std::string& path);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_ROWS_H_
