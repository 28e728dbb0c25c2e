// Tells a header from a first edge.

#ifndef WEFT_IO_READ_TABLE_HEADER_LINE_H_
#define WEFT_IO_READ_TABLE_HEADER_LINE_H_

#include <cstdint>

#include "io/read/table/table_layout.h"

namespace weft {

enum class HeaderVerdict : uint8_t { kData, kHeader, kDoubtful };

// Compares `row`, which has at least two cells, with the sample below it.
HeaderVerdict JudgeFirstRow(const TableRow& row, const TableLayout& below);

// Whether `row` has `width` cells, and the first two name vertices.
bool IsWholeHeader(const TableRow& row, size_t width);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_HEADER_LINE_H_
