// One run of clustering, from the input's files to the result's.

#ifndef WEFT_TOOLS_LIBRARY_JOB_CLUSTER_JOB_H_
#define WEFT_TOOLS_LIBRARY_JOB_CLUSTER_JOB_H_

#include <string>
#include <vector>

#include "weft/cluster.h"

#include "algorithms/run/cluster_options.h"
#include "engine/plan/plan.h"
#include "io/convert/convert.h"
#include "tools/library/result/vertex_table.h"

namespace weft {

struct ClusterJob {
  bool is_series() const { return !ks.empty() || !resolutions.empty(); }

  ConvertOptions input;
  ClusterRequest request;
  // If either is not empty, its values rise, and stand for `request.k` or for
  // the option. The directory gets a folder for each.
  std::vector<size_t> ks;
  std::vector<double> resolutions;
  ClusterOutput output;
  // For `output.arrays`, where the labels of each k go.
  std::vector<PerSide<LabelVisit>> visitors;
  std::vector<PerSide<LabelVisit>> top_visitors;
  // What the summary lists, if not `input.inputs`.
  std::vector<std::string> input_names;
  uint64_t earlier_inputs = 0;  // How many more there are.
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

inline Side ToSide(GraphSide side) {
  return side == GraphSide::kLeft ? Side::kLeft : Side::kRight;
}

// Writes nothing.
absl::StatusOr<Plan> PlanJob(Workspace& workspace, const ClusterJob& job);

// A job that fails leaves its checkpoints for the next run.
absl::StatusOr<JobOutcome> RunJob(Workspace& workspace, const ClusterJob& job);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_JOB_CLUSTER_JOB_H_
