// Decides which columns of a table hold the two ids and the weight.

#ifndef WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_
#define WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_

#include <cstddef>
#include <optional>
#include <string>

#include "io/graph.h"
#include "io/read/table/table_layout.h"

namespace weft {

struct EdgeColumns {
  PerSide<size_t> ids;
  std::optional<size_t> weight;
  char decimal_mark = 0;
  // For the user: the three choices, and why a third column is not the weight.
  std::string description;
};

absl::StatusOr<EdgeColumns> ChooseEdgeColumns(const TableLayout& layout,
                                              const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_
