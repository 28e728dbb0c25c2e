// The readings of a table that has an edge on each row.

#ifndef WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_
#define WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_

#include <string>
#include <vector>

#include "io/read/edge_reader.h"
#include "io/read/reading.h"
#include "io/read/table/table_layout.h"

namespace weft {

// By its name or its number from 1, as a flag gives it. Nothing if `wanted` is
// empty.
absl::StatusOr<std::optional<size_t>> FindColumn(const TableLayout& table,
                                                 const std::string& wanted);

// Each likely choice of the two ids and the weight that agrees with `options`.
// The best scores kPlausible.
absl::StatusOr<Readings> EdgeReadings(const TableLayout& table,
                                      const ReadOptions& options);

// Sets the decimal mark of the weights. Fails if it is in doubt.
absl::Status SettleDecimalMark(const TableLayout& table,
                               const ReadOptions& options,
                               EdgeColumns& columns);

std::string DescribeColumns(const TableLayout& table,
                            const EdgeColumns& columns);
TableColumns ColumnsOf(const TableLayout& table, const EdgeColumns& columns);
// The flags that pin `columns`.
std::vector<std::string> ColumnFlags(const TableLayout& table,
                                     const EdgeColumns& columns);
// Their names, for later inputs. Empty ones without a header.
void HandOnNames(const TableLayout& table, const EdgeColumns& columns,
                 EarlierInputs& earlier);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_EDGE_COLUMNS_H_
