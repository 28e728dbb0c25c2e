#ifndef WEFT_TOOLS_REPORT_REPORT_H_
#define WEFT_TOOLS_REPORT_REPORT_H_

// A result as one page of HTML, which has no script and loads nothing.

#include <string>

#include "io/system/workspace.h"
#include "tools/result/saved_result.h"

namespace weft {

// `names` are tables of an id and a name, or empty.
absl::StatusOr<std::string> MakeReport(Workspace& workspace,
                                       const SavedResult& result,
                                       const PerSide<std::string>& names);

// Whether the file at `path` is a page that MakeReport() made.
absl::StatusOr<bool> IsReport(const std::string& path);

}  // namespace weft

#endif  // WEFT_TOOLS_REPORT_REPORT_H_
