// Labels new vertices from their edges, with the model of an earlier result.

#ifndef WEFT_TOOLS_LIBRARY_JOB_ASSIGN_JOB_H_
#define WEFT_TOOLS_LIBRARY_JOB_ASSIGN_JOB_H_

#include <string>

#include "io/convert/convert.h"
#include "tools/library/result/vertex_table.h"

namespace weft {

struct AssignJob {
  ConvertOptions input;
  std::string result;
  std::string table;  // A file or "-". If empty, the labels go to `visitor`.
  bool force = false;
  bool confidence = false;
  size_t top = 0;
  LabelVisit visitor;
};

// Returns the side that it labelled.
absl::StatusOr<Side> RunAssignJob(Workspace& workspace, const AssignJob& job);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_JOB_ASSIGN_JOB_H_
