// Chooses the reading of a typed table by the rules for a CSV file, and opens
// it.

#ifndef WEFT_IO_READ_TYPED_OPEN_TABLE_H_
#define WEFT_IO_READ_TYPED_OPEN_TABLE_H_

#include "io/process/workspace.h"
#include "io/read/edge_reader.h"
#include "io/read/read_options.h"
#include "io/read/typed/table_input.h"

namespace weft {

// As OpenText(). It also sets the `types` of the ids.
OpenedReader OpenTable(Workspace& workspace, TableInput table,
                       ReadOptions& options, IdTypes& types);

}  // namespace weft

#endif  // WEFT_IO_READ_TYPED_OPEN_TABLE_H_
