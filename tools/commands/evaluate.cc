#include <filesystem>

#include "algorithms/quality/agreement.h"
#include "io/convert/convert.h"
#include "tools/cli/command.h"
#include "tools/cli/facts.h"
#include "tools/cli/method_flags.h"
#include "tools/job/graph_scores.h"
#include "tools/result/saved_result.h"

namespace weft {
namespace {

namespace fs = std::filesystem;

class EvaluateCommand final : public Command {
 public:
  About about() const override {
    return {"evaluate",
            "Score labels against true classes, or against the graph",
            "weft evaluate result/left.tsv --truth classes.tsv"};
  }

  Flags flags() override {
    Flags flags = {
        {"LABELS", &labels_, "",
         "A table of ids and clusters, or a result directory", true},
        {"--truth", &truth_, "FILE", "A table of ids and classes"},
        {"--graph", &graph_, "STORE",
         "Score modularity, normalised cut and EBMD on this graph"},
        {"--side",
         &side_name_,
         "SIDE",
         "The side that LABELS is for (default: left, or right for right.tsv)",
         false,
         {"left", "right"}},
        {"--json", &json_, "", "Print JSON"}};
    AddSimilarityFlags(flags, options_);
    return flags;
  }

  absl::Status Run(Workspace& workspace, Console& /*console*/) override {
    if (truth_.empty() && graph_.empty())
      return UsageError("evaluate needs --truth, --graph or both");
    for (const Side side : kSides)
      WEFT_RETURN_IF_ERROR(CheckSimilarity(options_.similarity[side], side));
    const bool has_constraint =
        options_.similarity != ClusterOptions().similarity;
    if ((has_constraint && graph_.empty()) || (options_.mu && !has_constraint))
      return UsageError("checking a constraint takes --graph and a similarity");
    FindTables();
    Facts facts;
    if (!truth_.empty()) WEFT_RETURN_IF_ERROR(AgainstTruth(workspace, facts));
    if (!graph_.empty()) WEFT_RETURN_IF_ERROR(AgainstGraph(workspace, facts));
    workspace.progress().End();
    return PrintFacts(facts, json_);
  }

 private:
  // A table in a result directory brings the other side's with it.
  void FindTables() {
    const fs::path path = labels_;
    const bool named_right = path.filename() == LabelsFile(Side::kRight);
    const Side side = options_.side =
        side_name_ == "right" || (side_name_.empty() && named_right)
            ? Side::kRight
            : Side::kLeft;
    std::error_code ignored;
    const bool is_result = fs::is_directory(path, ignored) &&
                           fs::exists(path / LabelsFile(side), ignored);
    tables_[side] = is_result ? path / LabelsFile(side) : path;
    const fs::path other =
        fs::path(tables_[side]).replace_filename(LabelsFile(Other(side)));
    if ((is_result || path.filename() == LabelsFile(side)) &&
        fs::exists(other, ignored))
      tables_[Other(side)] = other;
  }

  absl::Status AgainstTruth(Workspace& workspace, Facts& facts) const {
    WEFT_ASSIGN_OR_RETURN(
        const Contingency table,
        JoinLabelTables(workspace, tables_[options_.side], truth_));
    if (table.only_in_labels + table.only_in_truth > 0) {
      workspace.progress().Notice(absl::StrFormat(
          "left out %d ids that have no class and %d that have no label",
          table.only_in_labels, table.only_in_truth));
    }
    facts.emplace_back("vertices", table.vertices);
    if (!table.overlapping) {
      const Agreement agreement = MeasureAgreement(table);
      facts.insert(facts.end(), {{"accuracy", agreement.accuracy},
                                 {"f1", agreement.f1},
                                 {"nmi", agreement.nmi},
                                 {"ari", agreement.ari},
                                 {"rand", agreement.rand}});
    }
    facts.emplace_back("jaccard", JaccardQuality(table));
    return absl::OkStatus();
  }

  absl::Status AgainstGraph(Workspace& workspace, Facts& facts) const {
    WEFT_ASSIGN_OR_RETURN(const Store store,
                          OpenOrConvert(workspace, {{graph_}}));
    WEFT_ASSIGN_OR_RETURN(const GraphScores scores,
                          ScoreOnGraph(workspace, store, tables_, options_));
    facts.insert(facts.end(), {{"modularity", scores.structure.modularity},
                               {"ncut", scores.structure.normalised_cut},
                               {"ebmd", scores.structure.ebmd}});
    if (scores.violations)
      facts.insert(facts.end(), {{"constraint_met", *scores.violations == 0},
                                 {"violations", *scores.violations}});
    return absl::OkStatus();
  }

  std::string labels_;
  std::string truth_;
  std::string graph_;
  std::string side_name_;
  bool json_ = false;
  ClusterOptions options_;
  PerSide<std::string> tables_;
};

}  // namespace

std::unique_ptr<Command> MakeEvaluateCommand() {
  return std::make_unique<EvaluateCommand>();
}

}  // namespace weft
