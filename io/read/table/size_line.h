// Tells a first line of sizes from a first edge.

#ifndef WEFT_IO_READ_TABLE_SIZE_LINE_H_
#define WEFT_IO_READ_TABLE_SIZE_LINE_H_

#include <optional>

#include "io/read/table/table_layout.h"

namespace weft {

// The number of rows that `row` declares, if it gives sizes that the sample
// below it bears out.
std::optional<Declared> ReadSizeLine(const TableRow& row,
                                     const TableLayout& below);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_SIZE_LINE_H_
