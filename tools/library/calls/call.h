// What the public calls share: turning public requests into the jobs' own
// types.

#ifndef WEFT_TOOLS_LIBRARY_CALLS_CALL_H_
#define WEFT_TOOLS_LIBRARY_CALLS_CALL_H_

#include <new>
#include <string>

#include "weft/weft.h"

#include "io/convert/convert.h"
#include "io/process/workspace.h"
#include "tools/library/job/cluster_job.h"

namespace weft {

// Checks the reading options. `input` must outlive the result.
absl::StatusOr<ConvertOptions> ToConvertOptions(const GraphInput& input);

absl::StatusOr<std::unique_ptr<Workspace>> MakeWorkspace(
    const Resources& resources);

// Runs `body(workspace)`, which returns a Status or a StatusOr.
template <typename Body>
auto Call(const Resources& resources, Body body)
    -> decltype(body(std::declval<Workspace&>())) {
  try {
    WEFT_ASSIGN_OR_RETURN(const auto workspace, MakeWorkspace(resources));
    return body(*workspace);
  } catch (const std::bad_alloc&) {
    return SpaceError(
        "the system is out of memory; lower --memory to what it can give");
  }
}

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_CALLS_CALL_H_
