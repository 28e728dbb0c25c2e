#ifndef WEFT_TOOLS_LIBRARY_RESULT_RESULT_DIRECTORY_H_
#define WEFT_TOOLS_LIBRARY_RESULT_RESULT_DIRECTORY_H_

// Writes the files that a clustering leaves behind. docs/results.md describes
// them.

#include <string>

#include "io/file/directory.h"
#include "tools/library/result/summary.h"

namespace weft {

// All that a result may hold.
std::vector<std::string> ResultFiles();

// Whether `path` holds a result and nothing else.
absl::StatusOr<bool> IsResultDirectory(const std::string& path);

// `run` has a description. Returns the text of the summary.
absl::StatusOr<std::string> WriteResult(Engine& engine, const Method& method,
                                        const ClusterOptions& options,
                                        const Provenance& provenance,
                                        const ClusterRun& run,
                                        Directory& directory);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_RESULT_RESULT_DIRECTORY_H_
