#ifndef WEFT_IO_CONVERT_SHARD_WRITER_H_
#define WEFT_IO_CONVERT_SHARD_WRITER_H_

#include "io/convert/edge_spool.h"
#include "io/convert/vertex_census.h"

namespace weft {

// Cuts the distinct, sorted `edges` into blocks and tiles, and writes the
// shards and their index. `rows` gives a VertexRecord for each row, which tells
// whose the edges are.
absl::Status WriteShards(Workspace& workspace, EdgeSpool& edges,
                         RecordReader rows, ColumnOrder columns,
                         Directory& directory, Manifest& manifest);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_SHARD_WRITER_H_
