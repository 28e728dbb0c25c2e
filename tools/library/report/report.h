#ifndef WEFT_TOOLS_LIBRARY_REPORT_REPORT_H_
#define WEFT_TOOLS_LIBRARY_REPORT_REPORT_H_

// A result as one page of HTML, which has no script and loads nothing.

#include <string>

#include "io/graph.h"
#include "io/process/workspace.h"

namespace weft {

// Writes the page to `path`, or else into the result directory, and returns its
// path. `names` are tables of an id and a name, or empty. `force` replaces an
// earlier report.
absl::StatusOr<std::string> PublishReport(Workspace& workspace,
                                          const std::string& result,
                                          const PerSide<std::string>& names,
                                          bool force, std::string path = "");

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_REPORT_REPORT_H_
