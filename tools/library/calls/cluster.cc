#include "weft/cluster.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/numbers.h"
#include "absl/strings/str_split.h"

#include "io/process/machine.h"
#include "io/read/text.h"
#include "tools/library/calls/call.h"
#include "tools/library/job/assign_job.h"
#include "tools/library/job/checked_options.h"
#include "tools/library/job/cluster_job.h"

namespace weft {
namespace {

LabelVisit AppendingTo(LabelArrays& arrays, bool is_top = false) {
  return [&arrays, is_top](std::string_view id, int32_t cluster,
                           std::optional<float> number) {
    arrays.ids.emplace_back(id);
    arrays.clusters.push_back(cluster);
    if (number) (is_top ? arrays.shares : arrays.confidence).push_back(*number);
  };
}

absl::StatusOr<ClusterJob> ToJob(const GraphInput& input,
                                 const ClusterRequest& request,
                                 const ClusterOutput& output) {
  if (output.directory.empty() && output.table.empty() && !output.arrays)
    return UsageError(
        "the labels need somewhere to go: a directory, a table or arrays");
  ClusterJob job = {.request = request, .output = output};
  WEFT_ASSIGN_OR_RETURN(job.input, ToConvertOptions(input));
  return job;
}

absl::StatusOr<std::vector<double>> ParseResolutions(const std::string& list) {
  std::vector<double> values;
  for (const absl::string_view text : absl::StrSplit(list, ',')) {
    if (!absl::SimpleAtod(text, &values.emplace_back()) ||
        std::isnan(values.back()))
      return UsageError("--resolution: %s is not a number",
                        Quoted({text.data(), text.size()}));
  }
  std::ranges::sort(values);
  // A folder's name has six digits.
  const auto twice = std::ranges::adjacent_find(
      values, {}, [](double value) { return absl::StrFormat("%g", value); });
  if (twice != values.end())
    return UsageError("--resolution has %g twice", *twice);
  return values;
}

absl::StatusOr<ClusterJob> ToSeriesJob(const GraphInput& input,
                                       ClusterRequest request,
                                       std::vector<size_t> ks,
                                       const ClusterOutput& output) {
  if (ks.empty() && request.options.contains(kResolutionName)) {
    WEFT_ASSIGN_OR_RETURN(ClusterJob job, ToJob(input, request, output));
    WEFT_ASSIGN_OR_RETURN(
        job.resolutions,
        ParseResolutions(request.options.at(kResolutionName).text()));
    return job;
  }
  if (ks.empty()) return UsageError("-k needs a number");
  std::ranges::sort(ks);
  if (ks.front() == 0) return UsageError("-k must be at least 1");
  if (const auto twice = std::ranges::adjacent_find(ks); twice != ks.end())
    return UsageError("-k has %d twice", *twice);
  request.k = ks.back();
  WEFT_ASSIGN_OR_RETURN(ClusterJob job, ToJob(input, request, output));
  job.ks = std::move(ks);
  return job;
}

// Makes `job` put its labels into the arrays of the results, if it is to.
void Connect(ClusterJob& job, SeriesInfo& info) {
  info.results.resize(
      std::max<size_t>(job.ks.size() + job.resolutions.size(), 1));
  if (!job.output.arrays) return;
  for (ResultInfo& result : info.results) {
    job.visitors.push_back(
        {AppendingTo(result.left), AppendingTo(result.right)});
    job.top_visitors.push_back(
        {AppendingTo(result.left_top, /*is_top=*/true),
         AppendingTo(result.right_top, /*is_top=*/true)});
  }
}

using MakeJob = absl::FunctionRef<absl::StatusOr<ClusterJob>()>;

absl::StatusOr<SeriesInfo> CallClustering(MakeJob make_job,
                                          const Resources& resources) {
  return Call(
      resources, [&](Workspace& workspace) -> absl::StatusOr<SeriesInfo> {
        WEFT_ASSIGN_OR_RETURN(ClusterJob job, make_job());
        SeriesInfo info;
        Connect(job, info);
        WEFT_ASSIGN_OR_RETURN(JobOutcome outcome, RunJob(workspace, job));
        for (size_t i = 0; i < info.results.size(); ++i) {
          info.results[i].k = outcome.results[i].clusters;
          info.results[i].summary_json = std::move(outcome.results[i].summary);
          info.results[i].left.id_type = info.results[i].left_top.id_type =
              outcome.id_types.left;
          info.results[i].right.id_type = info.results[i].right_top.id_type =
              outcome.id_types.right;
        }
        info.scores_tsv = std::move(outcome.scores);
        return info;
      });
}

absl::StatusOr<PlanInfo> CallPlanning(MakeJob make_job,
                                      const Resources& resources) {
  return Call(resources, [&](Workspace& workspace) -> absl::StatusOr<PlanInfo> {
    WEFT_ASSIGN_OR_RETURN(const ClusterJob job, make_job());
    WEFT_ASSIGN_OR_RETURN(const Plan plan, PlanJob(workspace, job));
    return PlanInfo{plan.Describe(),
                    plan.peak_bytes,
                    workspace.ledger().BudgetToAdvise(plan.least_bytes),
                    plan.scratch_bytes,
                    plan.passes,
                    plan.sweeps_per_pass,
                    plan.regime.SizeName(),
                    plan.regime.DensityName(),
                    plan.moved_bytes};
  });
}

}  // namespace

absl::StatusOr<ResultInfo> RunClustering(const GraphInput& input,
                                         const ClusterRequest& request,
                                         const ClusterOutput& output,
                                         const Resources& resources) {
  WEFT_ASSIGN_OR_RETURN(
      SeriesInfo info,
      CallClustering([&] { return ToJob(input, request, output); }, resources));
  return std::move(info.results.front());
}

absl::StatusOr<SeriesInfo> RunClusteringSeries(const GraphInput& input,
                                               const ClusterRequest& request,
                                               const std::vector<uint64_t>& ks,
                                               const ClusterOutput& output,
                                               const Resources& resources) {
  return CallClustering(
      [&] {
        return ToSeriesJob(input, request, {ks.begin(), ks.end()}, output);
      },
      resources);
}

absl::StatusOr<ResultInfo> ClusterGraph(const std::string& input,
                                        const std::string& result,
                                        const ClusterRequest& request,
                                        const Resources& resources) {
  if (result.empty()) return UsageError("a result needs a directory");
  return RunClustering({.paths = {input}}, request, {.directory = result},
                       resources);
}

absl::StatusOr<PlanInfo> DryRunClustering(const GraphInput& input,
                                          const ClusterRequest& request,
                                          const ClusterOutput& output,
                                          const Resources& resources) {
  return CallPlanning([&] { return ToJob(input, request, output); }, resources);
}

absl::StatusOr<PlanInfo> DryRunClusteringSeries(const GraphInput& input,
                                                const ClusterRequest& request,
                                                const std::vector<uint64_t>& ks,
                                                const ClusterOutput& output,
                                                const Resources& resources) {
  return CallPlanning(
      [&] {
        return ToSeriesJob(input, request, {ks.begin(), ks.end()}, output);
      },
      resources);
}

absl::StatusOr<LabelArrays> AssignVertices(const GraphInput& input,
                                           const AssignRequest& request,
                                           const Resources& resources) {
  return Call(
      resources, [&](Workspace& workspace) -> absl::StatusOr<LabelArrays> {
        LabelArrays arrays;
        AssignJob job = {.result = request.result,
                         .table = request.table,
                         .force = request.force,
                         .confidence = request.confidence,
                         .top = request.top,
                         .visitor = AppendingTo(arrays, request.top > 0)};
        WEFT_ASSIGN_OR_RETURN(job.input, ToConvertOptions(input));
        FoundColumns found;
        job.input.found_columns = &found;
        WEFT_ASSIGN_OR_RETURN(const Side side, RunAssignJob(workspace, job));
        arrays.id_type =
            side == Side::kLeft ? found.types().left : found.types().right;
        return arrays;
      });
}

}  // namespace weft
