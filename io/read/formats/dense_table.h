// A delimited table with a weight in each cell. Rows are left, and columns
// right. Zeros, nulls, "false" and "no" are not edges. Rows and columns without
// names are numbered from 1.

#ifndef WEFT_IO_READ_FORMATS_DENSE_TABLE_H_
#define WEFT_IO_READ_FORMATS_DENSE_TABLE_H_

#include "io/read/formats/formats.h"

namespace weft {

OpenedReader OpenDenseTable(LineStream lines, ReadOptions options,
                            bool has_row_names);

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_DENSE_TABLE_H_
