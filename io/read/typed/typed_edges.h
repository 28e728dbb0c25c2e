// Reads a typed table that has an edge on each row, without making text of it.

#ifndef WEFT_IO_READ_TYPED_TYPED_EDGES_H_
#define WEFT_IO_READ_TYPED_TYPED_EDGES_H_

#include "io/read/edge_reader.h"
#include "io/read/read_options.h"
#include "io/read/typed/table_input.h"

namespace weft {

// The places of the ids, and of the weight if there is one.
std::vector<size_t> PlacesOf(const EdgeColumns& columns);

// The sample of `layout` holds at least those columns.
OpenedReader OpenTypedEdges(TableInput table, TableLayout layout,
                            EdgeColumns columns, const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_TYPED_TYPED_EDGES_H_
