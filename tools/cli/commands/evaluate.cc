#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/facts.h"
#include "tools/cli/shared_flags.h"

namespace weft {
namespace {

class EvaluateCommand final : public Command {
 public:
  About about() const override {
    return {"evaluate",
            "Score labels against true classes, or against the graph",
            "weft evaluate result/left.tsv --truth classes.tsv"};
  }

  Flags flags() override {
    Flags flags = {
        {"LABELS", &request_.labels, "",
         "A table of ids and clusters, or a result directory", true},
        {"--truth", &request_.truth, "FILE", "A table of ids and classes"},
        {"--graph", &graph_, "STORE",
         "Score modularity, normalised cut and EBMD on this graph"},
        {"--side",
         &request_.side,
         "SIDE",
         "The side that LABELS is for (default: left, or right for right.tsv)",
         false,
         {"left", "right"}},
        {"--json", &json_, "", "Print JSON"}};
    AddOptionFlags(flags, OptionSet::kEvaluation, request_.options);
    return flags;
  }

  absl::Status Run(const Resources& resources, Console& console) override {
    if (!graph_.empty()) request_.graph.paths = {graph_};
    WEFT_ASSIGN_OR_RETURN(const Evaluation scores,
                          EvaluateLabels(request_, resources));
    console.ClearProgress();
    return PrintFacts(FactsOf(scores), json_);
  }

 private:
  EvaluateRequest request_;
  std::string graph_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeEvaluateCommand() {
  return std::make_unique<EvaluateCommand>();
}

}  // namespace weft
