// Turns Arrow's columns into a typed table's.

#ifndef WEFT_TOOLS_PYTHON_NATIVE_ARROW_COLUMN_H_
#define WEFT_TOOLS_PYTHON_NATIVE_ARROW_COLUMN_H_

#include "weft/table.h"

#include "io/graph.h"
#include "tools/python/native/arrow_abi.h"

namespace weft {

// The types have NumPy's names where there is one.
TableSchema::Column DescribeColumn(const ArrowSchema& field);

// `field` is that of the `column`, and is readable. `rows` lie in `batch`.
absl::StatusOr<TableCells> ReadColumn(const ArrowSchema& field,
                                      const ArrowArray& batch, size_t column,
                                      Range rows);

}  // namespace weft

#endif  // WEFT_TOOLS_PYTHON_NATIVE_ARROW_COLUMN_H_
