#ifndef WEFT_TOOLS_LIBRARY_REPORT_REPORT_H_
#define WEFT_TOOLS_LIBRARY_REPORT_REPORT_H_

// A result as one page of HTML, which has no script and loads nothing.

#include <string>

#include "weft/evaluate.h"

#include "io/graph.h"
#include "io/process/workspace.h"

namespace weft {

// Returns the path of the page.
absl::StatusOr<std::string> PublishReport(Workspace& workspace,
                                          const ReportRequest& request);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_REPORT_REPORT_H_
