// The columns of a table that only describe its rows, such as a gene's symbol
// or length.

#ifndef WEFT_IO_READ_TABLE_ANNOTATIONS_H_
#define WEFT_IO_READ_TABLE_ANNOTATIONS_H_

#include <cstddef>
#include <optional>

#include "io/graph.h"
#include "io/read/table/table_layout.h"

namespace weft {

TableLayout WithoutColumn(TableLayout table, size_t column);

// If each row starts with an id and a title of its own, the table without the
// titles.
std::optional<TableLayout> WithoutTitles(const TableLayout& table);

// The columns that hold cells, in a table whose rows are named by the column
// `names`. Annotations stand before or after them.
Range CellColumns(const TableLayout& table, size_t names);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_ANNOTATIONS_H_
