// From batches of edges, in any order and with repeats, to a store's files.

#ifndef WEFT_IO_CONVERT_STORE_BUILDER_H_
#define WEFT_IO_CONVERT_STORE_BUILDER_H_

#include <functional>

#include "io/file/directory.h"
#include "io/graph.h"
#include "io/process/workspace.h"
#include "io/read/edge_batch.h"
#include "io/store/store.h"

namespace weft {

// Passes all its edges to the sink, and fails if it has none.
using EdgeSource = std::function<absl::Status(const EdgeSink&)>;

// The files are the same, byte for byte, for any order of the edges, budget and
// thread count. The manifest is written last. With a `base` that
// BaseStore::Fits(), they hold its edges too, and `source` may have none.
absl::StatusOr<Manifest> BuildStore(Workspace& workspace,
                                    const EdgeSource& source,
                                    Duplicates duplicates, Directory& directory,
                                    const Store* base = nullptr);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_STORE_BUILDER_H_
