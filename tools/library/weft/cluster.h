// Clustering a graph, and labelling new vertices with the result.

#ifndef WEFT_CLUSTER_H_
#define WEFT_CLUSTER_H_

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "weft/input.h"
#include "weft/resources.h"
#include "weft/table.h"

#pragma GCC visibility push(default)

namespace weft {

struct ClusterRequest {
  // 0 lets a method that can choose it do so. "auto" then runs "leiden".
  uint64_t k = 0;
  std::string method = "auto";
  GraphSide side = GraphSide::kLeft;
  uint64_t seed = 0;
  // An earlier result, to start from and to take cluster numbers from.
  std::string previous;
  bool force = false;       // Replace an earlier output.
  NamedOptions options;     // The method's own. See OptionSet::kClustering.
  bool confidence = false;  // Also say how well each vertex fits its cluster.
  // Whether a killed run can be resumed, and the least time between
  // checkpoints.
  bool checkpoints = true;
  double checkpoint_seconds = 0.5;
  // With `previous`: the result is held back, and the call fails, if over these
  // shares of the vertices of `side` would change cluster, or are gone.
  std::optional<double> max_moved;
  std::optional<double> max_lost;
  // As -k auto. `k` must be 0.
  bool choose_k = false;
  // Whether to test the clusters on held-out edges, which takes a second run.
  // If unset, that is done for a summary or a confidence on graphs of up to
  // 2^20 edges.
  std::optional<bool> check;
  // Also list each vertex's best clusters, up to so many, with the share of its
  // weight that each explains. It needs a directory or arrays.
  uint64_t top = 0;
  // "DIR:CLUSTER": cluster only the vertices of `side` that the result in DIR
  // has in that cluster, by all their edges.
  std::string within;
  // Tables of ids and names, or empty. The summary keeps the names that it
  // needs.
  std::string left_names;
  std::string right_names;
};

// The vertices of one side, in the order of their ids. A vertex in no cluster
// has -1, and one in several has an entry for each. The arrays are the caller's
// memory, and do not count against Resources::memory_bytes.
struct LabelArrays {
  std::vector<std::string> ids;
  std::vector<int32_t> clusters;
  std::vector<float> confidence;  // Empty unless it was asked for.
  std::string id_type = "text";   // See IdTypes.
  // Only for `top`. A vertex then has an entry for each of its best clusters,
  // by falling share.
  std::vector<float> shares;
};

// Where the labels go. Give one or more.
struct ClusterOutput {
  // A result directory, which `assign`, `report` and `previous` can read.
  std::string directory;
  // Return both sides' labels in the ResultInfo.
  bool arrays = false;
  // A file for the labels of the clustered side, or "-" for standard output.
  std::string table;
};

struct ResultInfo {
  uint64_t k = 0;
  // As summary.json. Empty if the only output is a table.
  std::string summary_json;
  // Filled for ClusterOutput::arrays.
  LabelArrays left;
  LabelArrays right;
  // The same, with ClusterRequest::top.
  LabelArrays left_top;
  LabelArrays right_top;
};

// As `weft cluster`.
absl::StatusOr<ResultInfo> RunClustering(const GraphInput& input,
                                         const ClusterRequest& request,
                                         const ClusterOutput& output,
                                         const Resources& resources = {});

// RunClustering() from one store or file of edges to a result directory.
absl::StatusOr<ResultInfo> ClusterGraph(const std::string& input,
                                        const std::string& result,
                                        const ClusterRequest& request,
                                        const Resources& resources = {});

struct SeriesInfo {
  std::vector<ResultInfo> results;  // By rising k or resolution.
  std::string scores_tsv;           // As scores.tsv.
};

// As `weft cluster -k 5,10,20`. `ks` stand for `request.k`, and may come in any
// order. The directory gets a result for each in a folder such as "k5". There
// can be no table, and no previous result. With no `ks`, the option
// "resolution" lists the values, such as "0.5,2", for folders such as
// "resolution0.5".
absl::StatusOr<SeriesInfo> RunClusteringSeries(const GraphInput& input,
                                               const ClusterRequest& request,
                                               const std::vector<uint64_t>& ks,
                                               const ClusterOutput& output,
                                               const Resources& resources = {});

struct PlanInfo {
  std::string description;
  uint64_t memory_bytes = 0;        // What the job would use of its budget.
  uint64_t least_memory_bytes = 0;  // The smallest budget that it runs in.
  uint64_t scratch_bytes = 0;
  uint64_t passes = 0;  // Over the edges, at most.
  uint64_t sweeps_per_pass = 0;
  // The graph's regime, as in the summary.
  std::string size;
  std::string density;
  // A rough estimate of the summary's bytes read and written, from a store.
  uint64_t moved_bytes = 0;
};

// As `weft cluster --dry-run`. It reads the input, and writes nothing.
absl::StatusOr<PlanInfo> DryRunClustering(const GraphInput& input,
                                          const ClusterRequest& request,
                                          const ClusterOutput& output,
                                          const Resources& resources = {});

// The same for RunClusteringSeries().
absl::StatusOr<PlanInfo> DryRunClusteringSeries(
    const GraphInput& input, const ClusterRequest& request,
    const std::vector<uint64_t>& ks, const ClusterOutput& output,
    const Resources& resources = {});

// Visits the vertices of one side of a result, in the order of their ids. A
// vertex in no cluster has -1, and one in several is visited for each.
absl::Status ReadLabels(
    const std::string& result, GraphSide side,
    const std::function<void(std::string_view id, int32_t cluster)>& visit,
    const Resources& resources = {});

// The summary and both sides' labels of a result directory.
absl::StatusOr<ResultInfo> ReadResult(const std::string& result,
                                      const Resources& resources = {});

// With `force`, the copy replaces an earlier result.
absl::Status CopyResult(const std::string& result, const std::string& copy,
                        bool force = false, const Resources& resources = {});

struct AssignRequest {
  std::string result;  // A result directory.
  // A file for the labels, or "-" for standard output. If empty, they are
  // returned as arrays.
  std::string table;
  bool force = false;       // Replace a file that exists.
  bool confidence = false;  // Also say how well each vertex fits its cluster.
  uint64_t top = 0;         // In place of that: see ClusterRequest::top.
};

// As `weft assign`.
absl::StatusOr<LabelArrays> AssignVertices(const GraphInput& input,
                                           const AssignRequest& request,
                                           const Resources& resources = {});

}  // namespace weft

#pragma GCC visibility pop

#endif  // WEFT_CLUSTER_H_
