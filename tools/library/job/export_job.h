// Writes the edges of a store as a tab-separated table.

#ifndef WEFT_TOOLS_LIBRARY_JOB_EXPORT_JOB_H_
#define WEFT_TOOLS_LIBRARY_JOB_EXPORT_JOB_H_

#include <string>

#include "io/process/workspace.h"
#include "io/store/store.h"

namespace weft {

// `table` is a file, or "-" for standard output.
absl::Status ExportEdges(Workspace& workspace, const Store& store,
                         const std::string& table, bool force);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_JOB_EXPORT_JOB_H_
