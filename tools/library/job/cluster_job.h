// One run of clustering, from the input's files to the result's.

#ifndef WEFT_TOOLS_LIBRARY_JOB_CLUSTER_JOB_H_
#define WEFT_TOOLS_LIBRARY_JOB_CLUSTER_JOB_H_

#include <optional>
#include <string>
#include <vector>

#include "algorithms/run/cluster_options.h"
#include "engine/plan/plan.h"
#include "io/convert/convert.h"
#include "tools/library/result/vertex_table.h"

namespace weft {

// The shares of the vertices that may move, and go, since the earlier result.
struct ChangeLimits {
  absl::Status Check() const;

  std::optional<double> moved;
  std::optional<double> lost;
};

struct ClusterJob {
  ConvertOptions input;
  ClusterOptions options;  // The job sets `profile`.
  // If not empty, these stand for `options.k`, and the directory gets a folder
  // for each. They rise.
  std::vector<size_t> series;
  // Where the labels go. Each may be empty. `table` is a file or "-", and gets
  // the clustered side.
  std::string directory;
  std::string table;
  std::vector<PerSide<LabelVisit>> visitors;  // For each k.
  bool force = false;
  std::string previous;  // An earlier result, or empty.
  std::string notice;    // If not empty, it is given before the method starts.
  bool keeps_checkpoints = true;
  double checkpoint_seconds = 0;  // See Checkpoints.
  ChangeLimits limits;
  // What the summary lists, if not `input.inputs`.
  std::vector<std::string> input_names;
};

struct JobOutcome {
  struct Result {
    size_t clusters = 0;
    std::string summary;  // Empty if the only output is a table.
  };

  std::vector<Result> results;  // For each k.
  std::string scores;           // The table of a series.
  IdTypes id_types;
};

// Fails if the job makes no sense on any graph.
absl::Status CheckJob(const ClusterJob& job);

// Writes nothing.
absl::StatusOr<Plan> PlanJob(Workspace& workspace, ClusterJob job);

// A job that fails leaves its checkpoints for the next run.
absl::StatusOr<JobOutcome> RunJob(Workspace& workspace, ClusterJob job);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_JOB_CLUSTER_JOB_H_
