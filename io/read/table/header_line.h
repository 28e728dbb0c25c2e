// Tells a header from a title and from a first edge.

#ifndef WEFT_IO_READ_TABLE_HEADER_LINE_H_
#define WEFT_IO_READ_TABLE_HEADER_LINE_H_

#include <cstdint>

#include "io/read/table/table_layout.h"

namespace weft {

enum class HeaderVerdict : uint8_t { kData, kTitle, kHeader, kDoubtful };

// Compares `row` with the sample below it, which is not profiled yet. A header
// that lacks some names gets empty ones. `is_ruled` says that a line of dashes
// follows the row.
HeaderVerdict JudgeTopRow(TableRow& row, const TableLayout& below,
                          const ReadOptions& options, bool is_ruled);

// Whether the first row of the sample, which was taken for an edge, has ids
// that are unlike all the others.
bool FirstRowStandsAlone(const TableLayout& layout);

}  // namespace weft

#endif  // WEFT_IO_READ_TABLE_HEADER_LINE_H_
