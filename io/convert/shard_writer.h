// The last stage of conversion.

#ifndef WEFT_IO_CONVERT_SHARD_WRITER_H_
#define WEFT_IO_CONVERT_SHARD_WRITER_H_

#include "absl/status/status.h"

#include "io/convert/census.h"
#include "io/file/directory.h"
#include "io/process/workspace.h"
#include "io/store/manifest.h"

namespace weft {

// Cuts the blocks into tiles, and writes the shards and their index.
absl::Status WriteShards(Workspace& workspace, ShardContents contents,
                         Directory& directory, Manifest& manifest);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_SHARD_WRITER_H_
