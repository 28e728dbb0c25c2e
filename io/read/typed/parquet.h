// Parquet files, which only a host's own reader can open.

#ifndef WEFT_IO_READ_TYPED_PARQUET_H_
#define WEFT_IO_READ_TYPED_PARQUET_H_

#include <memory>
#include <string>
#include <string_view>

#include "io/process/workspace.h"
#include "io/read/input_stream.h"
#include "io/read/read_options.h"
#include "io/read/typed/table_input.h"

namespace weft {

inline bool IsParquet(std::string_view head) {
  return head.starts_with("PAR1\x15");
}

// Unless `input` is a plain file at its start, it is copied to scratch space.
// `part` is its path inside a folder or an archive, or empty.
absl::StatusOr<TableInput> OpenParquet(Workspace& workspace, InputStream input,
                                       const std::string& part,
                                       const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_TYPED_PARQUET_H_
