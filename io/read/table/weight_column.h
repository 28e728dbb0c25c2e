// Decides which column of a table is the weight, once its ids are known.

#ifndef WEFT_IO_READ_TABLE_WEIGHT_COLUMN_H_
#define WEFT_IO_READ_TABLE_WEIGHT_COLUMN_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/read/table/table_layout.h"

namespace weft {

struct WeightChoice {
  std::optional<size_t> column;
  std::vector<std::optional<size_t>> rivals;  // Choices that are as likely.
  std::string remark;  // Why the column after the ids is not the weight.
  std::string doubt;   // Why this choice may be wrong, though it has no rival.
};

// `ids_were_given` says that the user picked them.
WeightChoice ChooseWeight(const TableLayout& table, PerSide<size_t> ids,
                          bool ids_were_given);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_WEIGHT_COLUMN_H_
