#include "algorithms/quality/agreement.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/facts.h"

namespace weft {
namespace {

class EvaluateCommand final : public Command {
 public:
  About about() const override {
    return {"evaluate", "Score labels against true classes",
            "weft evaluate result/left.tsv --truth classes.tsv"};
  }

  Flags flags() override {
    return {{"LABELS", &labels_, "", "A table of ids and clusters", true},
            {"--truth", &truth_, "FILE", "A table of ids and classes", true},
            {"--json", &json_, "", "Print JSON"}};
  }

  absl::Status Run(Workspace& workspace, Console& console) override {
    WEFT_ASSIGN_OR_RETURN(const Contingency table,
                          JoinLabelTables(workspace, labels_, truth_));
    if (table.only_in_labels + table.only_in_truth > 0) {
      console.Say(absl::StrFormat(
          "left out %d ids that have no class and %d that have no label",
          table.only_in_labels, table.only_in_truth));
    }
    Facts facts = {{"vertices", table.vertices}};
    if (!table.overlapping) {
      const Agreement agreement = MeasureAgreement(table);
      facts.insert(facts.end(), {{"accuracy", agreement.accuracy},
                                 {"f1", agreement.f1},
                                 {"nmi", agreement.nmi},
                                 {"ari", agreement.ari},
                                 {"rand", agreement.rand}});
    }
    facts.emplace_back("jaccard", JaccardQuality(table));
    console.ClearProgress();
    return PrintFacts(facts, json_);
  }

 private:
  std::string labels_;
  std::string truth_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeEvaluateCommand() {
  return std::make_unique<EvaluateCommand>();
}

}  // namespace weft
