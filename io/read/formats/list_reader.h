// Delimited text with a list of right vertices on each row.

#ifndef WEFT_IO_READ_FORMATS_LIST_READER_H_
#define WEFT_IO_READ_FORMATS_LIST_READER_H_

#include "io/read/formats/formats.h"

namespace weft {

// With `has_heads` a row starts with its left vertex. Otherwise that is the
// row's line number.
OpenedReader OpenLists(LineStream lines, ReadOptions options, bool has_heads);

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_LIST_READER_H_
