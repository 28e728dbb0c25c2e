// Input files to a store.

#ifndef WEFT_IO_CONVERT_CONVERT_H_
#define WEFT_IO_CONVERT_CONVERT_H_

#include <string>
#include <vector>

#include "io/convert/found_columns.h"
#include "io/convert/pruning.h"
#include "io/convert/store_builder.h"
#include "io/read/read_options.h"
#include "io/store/store.h"

namespace weft {

struct ConvertOptions {
  // Files, folders, stores, or "-" for standard input.
  std::vector<std::string> inputs;
  ReadOptions read;
  Duplicates duplicates = Duplicates::kSum;
  Pruning pruning;
  // Files of edges that the graph is to lack, whichever input has them.
  std::vector<std::string> removals;
  // If set, it is called once, and its edges join those of the `inputs`.
  EdgeSource from_memory;
  // Whether to warn of a graph that looks misread. Not for a part of a graph,
  // or for ids that were never text.
  bool checks_shape = true;
  IdTypes stored_id_types;  // Of the stores, and of `from_memory`.
  // If set, the conversion fills it in.
  FoundColumns* found_columns = nullptr;
};

// Whether a conversion failed only because its graph would be empty.
bool IsNoEdgeError(const absl::Status& status);

// Publishes a store at `path`. With `force` it replaces an earlier store.
absl::StatusOr<Manifest> ConvertToStore(Workspace& workspace,
                                        const ConvertOptions& options,
                                        const std::string& path, bool force);

// Opens the input if it is one store. Otherwise converts it in scratch space,
// to a store that is gone when it is closed.
absl::StatusOr<Store> OpenOrConvert(Workspace& workspace,
                                    const ConvertOptions& options);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_CONVERT_H_
