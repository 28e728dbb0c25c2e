// The files that a clustering leaves behind.

#ifndef WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_
#define WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_

#include <string>

#include "algorithms/clustering.h"
#include "io/system/directory.h"
#include "tools/result/summary.h"

namespace weft {

std::string LabelsFile(Side side);

// Whether `path` holds a result and nothing else.
absl::StatusOr<bool> IsResultDirectory(const std::string& path);

// Writes the tables and summary.json for a clustering with its
// profile.
absl::StatusOr<TypicalIds> WriteResult(Engine& engine,
                                       const ClusterOptions& options,
                                       const Clustering& clustering,
                                       Directory& directory);

}  // namespace weft

#endif  // WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_
