#ifndef WEFT_TOOLS_JOB_CLUSTER_JOB_H_
#define WEFT_TOOLS_JOB_CLUSTER_JOB_H_

// One run of clustering, from the input's files to the result's. The command
// and the library both start here.

#include <optional>
#include <string>

#include "algorithms/clustering.h"
#include "io/convert/convert.h"
#include "tools/result/summary.h"

namespace weft {

struct ClusterJob {
  ConvertOptions input;
  ClusterOptions options;
  std::string
      output;  // If empty, the labels of one side go to standard output.
  bool force = false;
  std::string previous;  // An earlier result, or empty.
  bool keeps_checkpoints = true;
  double checkpoint_seconds = 0.5;  // See Checkpoints.
};

// Writes nothing.
absl::StatusOr<Plan> PlanJob(Workspace& workspace, ClusterJob job);

// The summary is null if the job has no output directory. A job that fails
// leaves its checkpoints for the next run.
absl::StatusOr<Summary> RunJob(Workspace& workspace, ClusterJob job);

}  // namespace weft

#endif  // WEFT_TOOLS_JOB_CLUSTER_JOB_H_
