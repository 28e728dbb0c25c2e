#ifndef WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_
#define WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_

// Writes the files that a clustering leaves behind. docs/results.md describes
// them.

#include <string>

#include "algorithms/clustering.h"
#include "io/system/directory.h"
#include "tools/result/summary.h"

namespace weft {

// Whether `path` holds a result and nothing else.
absl::StatusOr<bool> IsResultDirectory(const std::string& path);

// `clustering` has its profile.
absl::StatusOr<Summary> WriteResult(Engine& engine,
                                    const ClusterOptions& options,
                                    const Clustering& clustering,
                                    Directory& directory);

}  // namespace weft

#endif  // WEFT_TOOLS_RESULT_RESULT_DIRECTORY_H_
