#include "weft/evaluate.h"

#include <filesystem>

#include "algorithms/abc/constraint.h"
#include "algorithms/quality/agreement.h"
#include "tools/library/calls/call.h"
#include "tools/library/job/checked_options.h"
#include "tools/library/job/graph_scores.h"
#include "tools/library/report/report.h"
#include "tools/library/result/saved_result.h"

namespace weft {
namespace {

// The table that `labels` names for `side`. One in a result directory brings
// the other side's with it.
PerSide<std::string> FindTables(const std::filesystem::path& labels,
                                Side side) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const bool is_result = fs::is_directory(labels, ignored) &&
                         fs::exists(labels / LabelsFile(side), ignored);
  PerSide<std::string> tables;
  tables[side] = is_result ? labels / LabelsFile(side) : labels;
  const fs::path other =
      fs::path(tables[side]).replace_filename(LabelsFile(Other(side)));
  if ((is_result || labels.filename() == LabelsFile(side)) &&
      fs::exists(other, ignored))
    tables[Other(side)] = other;
  return tables;
}

absl::Status AgainstTruth(Workspace& workspace, const std::string& labels,
                          const std::string& truth, Evaluation& scores) {
  WEFT_ASSIGN_OR_RETURN(const Contingency table,
                        JoinLabelTables(workspace, labels, truth));
  const std::string left_out = absl::StrFormat(
      "left out %d ids that have no class and %d that have no label",
      table.only_in_labels, table.only_in_truth);
  if (std::max(table.only_in_labels, table.only_in_truth) > table.vertices) {
    workspace.progress().Warn(absl::StrFormat("%s, so the scores rest on %d",
                                              left_out, table.vertices));
  } else if (table.only_in_labels + table.only_in_truth > 0) {
    workspace.progress().Notice(left_out);
  }
  scores.vertices = table.vertices;
  scores.jaccard = JaccardQuality(table);
  if (table.overlapping) return absl::OkStatus();
  const Agreement agreement = MeasureAgreement(table);
  scores.accuracy = agreement.accuracy;
  scores.f1 = agreement.f1;
  scores.nmi = agreement.nmi;
  scores.ari = agreement.ari;
  scores.rand = agreement.rand;
  return absl::OkStatus();
}

absl::Status AgainstGraph(Workspace& workspace, const GraphInput& graph,
                          const PerSide<std::string>& tables,
                          const ClusterOptions& options, Evaluation& scores) {
  WEFT_ASSIGN_OR_RETURN(const ConvertOptions input, ToConvertOptions(graph));
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, input));
  WEFT_ASSIGN_OR_RETURN(const GraphScores found,
                        ScoreOnGraph(workspace, store, tables, options));
  scores.modularity = found.structure.modularity;
  scores.ncut = found.structure.normalised_cut;
  scores.ebmd = found.structure.ebmd;
  scores.violations = found.violations;
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Evaluation> EvaluateLabels(const EvaluateRequest& request,
                                          const Resources& resources) {
  const bool has_graph = !request.graph.paths.empty() || request.graph.edges;
  if (request.truth.empty() && !has_graph)
    return UsageError("evaluate needs --truth, --graph or both");
  if (request.labels.empty()) return UsageError("evaluate needs labels");
  const std::filesystem::path labels = request.labels;
  ClusterOptions options = {
      .side = request.side ? ToSide(*request.side)
              : labels.filename() == LabelsFile(Side::kRight) ? Side::kRight
                                                              : Side::kLeft};
  WEFT_ASSIGN_OR_RETURN(
      options.settings,
      Settings::Parse(ConstraintOptions(), TextsOf(request.options)));
  WEFT_RETURN_IF_ERROR(CheckConstraint(options.settings));
  if (HasConstraint(options.settings) ? !has_graph
                                      : options.settings.WasGiven(kMu))
    return UsageError("checking a constraint takes --graph and a similarity");

  const PerSide<std::string> tables = FindTables(labels, options.side);
  return Call(
      resources, [&](Workspace& workspace) -> absl::StatusOr<Evaluation> {
        Evaluation scores;
        if (!request.truth.empty())
          WEFT_RETURN_IF_ERROR(AgainstTruth(workspace, tables[options.side],
                                            request.truth, scores));
        if (has_graph)
          WEFT_RETURN_IF_ERROR(
              AgainstGraph(workspace, request.graph, tables, options, scores));
        return scores;
      });
}

absl::StatusOr<std::string> WriteReport(const ReportRequest& request,
                                        const Resources& resources) {
  return Call(resources, [&](Workspace& workspace) {
    return PublishReport(workspace, request);
  });
}

}  // namespace weft
