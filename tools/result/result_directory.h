// The files that a clustering leaves behind.

#ifndef WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_
#define WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_

#include <string>

#include "algorithms/clustering.h"
#include "io/system/directory.h"
#include "tools/result/summary.h"

namespace weft {

// Whether `path` holds a result and nothing else.
absl::StatusOr<bool> IsResultDirectory(const std::string& path);

// The label table of one side, in the order of the ids.
absl::Status WriteLabels(Engine& engine, const Clustering& clustering,
                         Side side, const File& file);

// Writes left.tsv, right.tsv and summary.json for a clustering with its
// profile.
absl::StatusOr<TypicalIds> WriteResult(Engine& engine,
                                       const ClusterOptions& options,
                                       const Clustering& clustering,
                                       Directory& directory);

}  // namespace weft

#endif  // WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_
