// Decides which columns of a table hold the two ids and the weight.

#ifndef WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_
#define WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_

#include <cstddef>
#include <optional>
#include <string>

#include "io/graph.h"
#include "io/read/table/table_layout.h"

namespace weft {

absl::StatusOr<EdgeColumns> ChooseEdgeColumns(const TableLayout& layout,
                                              const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_
