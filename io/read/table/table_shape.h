// What a sample shows of a table as a whole: whether its rows are lists, and
// whether its columns all hold the same kind of thing.

#ifndef WEFT_IO_READ_TABLE_TABLE_SHAPE_H_
#define WEFT_IO_READ_TABLE_TABLE_SHAPE_H_

#include <cstddef>
#include <optional>

#include "io/read/table/table_layout.h"

namespace weft {

// Whether the rows have many different lengths.
bool IsRagged(const TableLayout& table);

// Whether nearly every first cell opens a bracket that it does not close.
bool SplitsBrackets(const TableLayout& table);

// Whether the first two columns behave as edges do: the first repeats, and the
// pairs do not.
bool IsLikeEdges(const TableLayout& table);

// Whether the columns from `first` on hold numbers on one scale, as in a
// matrix.
bool AreNumbersAlike(const TableLayout& table, size_t first);

// Whether all cells after the first of each row are marks such as "y" and "n".
bool HoldsMarks(const TableLayout& table);

// The share of the cells in `column` whose value is in a later column too.
double ShareInLaterColumns(const TableLayout& table, size_t column);

// If the rows have an id and then one cell, what would split that cell into a
// list.
std::optional<char> InnerSeparator(const TableLayout& table);

// Whether nearly every row has distinct cells from column `first` on.
bool RowsAreSets(const TableLayout& table, size_t first);
// Whether every row is of rising whole numbers.
bool RowsRise(const TableLayout& table);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_TABLE_SHAPE_H_
