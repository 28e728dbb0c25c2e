// The package's tables, as the library sees them.

#ifndef WEFT_TOOLS_PYTHON_NATIVE_PYTHON_TABLE_H_
#define WEFT_TOOLS_PYTHON_NATIVE_PYTHON_TABLE_H_

#include <memory>

#include "weft/table.h"

#include "tools/python/native/binding.h"

namespace weft {

// A run of cells on its way through Python, which does not look inside.
struct HeldCells {
  TableCells cells;
};

// `table` is a weft._tables.Table. This needs the GIL, and the result does not.
std::shared_ptr<TypedTable> ToTypedTable(nb::object table);

// Opens Parquet files with weft._arrow.
TableSources ParquetSources();

}  // namespace weft

#endif  // WEFT_TOOLS_PYTHON_NATIVE_PYTHON_TABLE_H_
