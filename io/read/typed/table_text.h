// A typed table as text, for the readers of anything but an edge list.

#ifndef WEFT_IO_READ_TYPED_TABLE_TEXT_H_
#define WEFT_IO_READ_TYPED_TABLE_TEXT_H_

#include <vector>

#include "io/read/input_stream.h"
#include "io/read/read_options.h"
#include "io/read/text_reader.h"
#include "io/read/typed/table_input.h"

namespace weft {

// Sets the separator, the header and the quotes of the texts below.
void ExpectTableText(ReadOptions& options);

absl::StatusOr<InputStream> TextOfTable(TableInput table,
                                        const std::vector<size_t>& columns);

TextSample TextOfSample(const TableLayout& layout);

}  // namespace weft

#endif  // WEFT_IO_READ_TYPED_TABLE_TEXT_H_
