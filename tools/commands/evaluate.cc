#include <filesystem>

#include "algorithms/profile.h"
#include "algorithms/quality/agreement.h"
#include "algorithms/quality/structure.h"
#include "engine/rows.h"
#include "io/convert/convert.h"
#include "io/labels/store_labels.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/facts.h"
#include "tools/result/result_directory.h"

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
    return {
        {"LABELS", &labels_, "",
         "A table of ids and clusters, or a result directory", true},
        {"--truth", &truth_, "FILE", "A table of ids and classes"},
        {"--graph", &graph_, "STORE",
         "Score modularity and normalised cut on this graph"},
        {"--side",
         &side_name_,
         "SIDE",
         "The side that LABELS is for (default: left, or right for right.tsv)",
         false,
         {"left", "right"}},
        {"--json", &json_, "", "Print JSON"}};
  }

  absl::Status Run(Workspace& workspace, Console& console) override {
    if (truth_.empty() && graph_.empty())
      return UsageError("evaluate needs --truth, --graph or both");
    FindTables();
    Facts facts;
    if (!truth_.empty()) WEFT_RETURN_IF_ERROR(AgainstTruth(workspace, facts));
    if (!graph_.empty()) WEFT_RETURN_IF_ERROR(AgainstGraph(workspace, facts));
    console.ClearProgress();
    return PrintFacts(facts, json_);
  }

 private:
  // A table in a result directory brings the other side's with it.
  void FindTables() {
    const fs::path path = labels_;
    const bool named_right = path.filename() == LabelsFile(Side::kRight);
    side_ = side_name_ == "right" || (side_name_.empty() && named_right)
                ? Side::kRight
                : Side::kLeft;
    std::error_code ignored;
    const bool is_result = fs::is_directory(path, ignored) &&
                           fs::exists(path / LabelsFile(side_), ignored);
    tables_[side_] = is_result ? path / LabelsFile(side_) : path;
    const fs::path other =
        fs::path(tables_[side_]).replace_filename(LabelsFile(Other(side_)));
    if ((is_result || path.filename() == LabelsFile(side_)) &&
        fs::exists(other, ignored))
      tables_[Other(side_)] = other;
  }

  absl::Status AgainstTruth(Workspace& workspace, Facts& facts) const {
    WEFT_ASSIGN_OR_RETURN(const Contingency table,
                          JoinLabelTables(workspace, tables_[side_], truth_));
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
    ClusterNumbers numbers;
    PerSide<PagedArray<int32_t>> read;
    for (const Side side : kSides) {
      if (tables_[side].empty()) continue;
      WEFT_ASSIGN_OR_RETURN(
          read[side],
          ReadStoreLabels(workspace, store, side, tables_[side], numbers));
    }
    Clustering clustering = {.k = std::max<size_t>(numbers.size(), 1)};
    const uint64_t vertices =
        store.vertices(Side::kLeft) + store.vertices(Side::kRight);
    WEFT_ASSIGN_OR_RETURN(
        const Plan plan, MakePlan(workspace, store,
                                  {.width = clustering.k,
                                   .tall_bytes = vertices * (clustering.k + 4) *
                                                 sizeof(float)}));
    WEFT_ASSIGN_OR_RETURN(Engine engine,
                          Engine::Create(workspace, store, plan));
    for (const Side side : kSides) {
      WEFT_ASSIGN_OR_RETURN(clustering.labels[side],
                            Labels::Create(engine, read[side].size()));
      WEFT_RETURN_IF_ERROR(ScanRows(
          engine,
          [&](size_t vertex, int32_t& label) {
            label = read[side].Get(vertex);
          },
          clustering.labels[side]));
      WEFT_RETURN_IF_ERROR(read[side].status());
    }
    if (tables_[Other(side_)].empty())
      WEFT_RETURN_IF_ERROR(Profile(engine, side_, clustering));
    engine.BeginPhase("score", 1);
    WEFT_ASSIGN_OR_RETURN(
        const Structure structure,
        MeasureStructure(engine, clustering.labels, clustering.k));
    facts.insert(facts.end(), {{"modularity", structure.modularity},
                               {"ncut", structure.normalised_cut}});
    return absl::OkStatus();
  }

  std::string labels_;
  std::string truth_;
  std::string graph_;
  std::string side_name_;
  bool json_ = false;
  Side side_ = Side::kLeft;
  PerSide<std::string> tables_;
};

}  // namespace

std::unique_ptr<Command> MakeEvaluateCommand() {
  return std::make_unique<EvaluateCommand>();
}

}  // namespace weft
