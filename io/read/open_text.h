// Chooses the reading of a text, and opens it.

#ifndef WEFT_IO_READ_OPEN_TEXT_H_
#define WEFT_IO_READ_OPEN_TEXT_H_

#include <string>
#include <vector>

#include "io/process/workspace.h"
#include "io/read/edge_reader.h"
#include "io/read/input_stream.h"
#include "io/read/table/table_layout.h"

namespace weft {

// Takes the one clear reading among those that `options` allow, and sets their
// `format`. If several are likely, the error shows each with its flags and
// first edges.
OpenedReader OpenText(Workspace& workspace, InputStream input,
                      ReadOptions& options);

// The same choice for a table whose layout is known. `sample` is its top as
// text, from which the error shows the first edges.
absl::StatusOr<ReadOptions> ChooseTableReading(Workspace& workspace,
                                               const std::string& name,
                                               const TableLayout& table,
                                               const TextSample& sample,
                                               const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_OPEN_TEXT_H_
