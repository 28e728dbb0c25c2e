// What a sample shows of a table whose rows may be lists.

#ifndef WEFT_IO_READ_TABLE_LIST_SHAPE_H_
#define WEFT_IO_READ_TABLE_LIST_SHAPE_H_

#include <cstddef>
#include <string_view>
#include <vector>

#include "io/read/table/table_layout.h"

namespace weft {

// The items of a cell such as "a|b" or "['a', 'b']".
std::vector<std::string_view> SplitList(std::string_view cell, char separator);

// Whether each row is an id and one cell that holds a list.
bool ListsInCells(const TableLayout& table);
// Whether the columns from `first` on could be the items of lists.
bool HoldsItems(const TableLayout& table, size_t first);
// Whether the cell in `column` is always the number of those after it.
bool CountsItems(const TableLayout& table, size_t column);

// Whether the rows' lengths show that a count or weights may stand among the
// items.
bool MayHoldMoreThanItems(const TableLayout& table);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_LIST_SHAPE_H_
