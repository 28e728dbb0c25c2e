#include "io/system/output_file.h"
#include "tools/cli/command.h"
#include "tools/cli/input_flags.h"
#include "tools/result/model_file.h"
#include "tools/result/vertex_table.h"

namespace weft {
namespace {

class AssignCommand final : public Command {
 public:
  About about() const override {
    return {"assign",
            "Label new vertices from their edges, with an earlier result",
            "weft assign result new-purchases.csv > labels.tsv"};
  }

  Flags flags() override {
    Flags flags = {{"DIR", &result_, "", "A result of weft cluster", true},
                   {"-o,--output", &output_, "FILE",
                    "Where the labels go (default: standard output)"},
                   {"--force", &force_, "", "Replace a file that exists"}};
    input_.AddTo(flags);
    return flags;
  }

  absl::Status Run(Workspace& workspace, Console& /*console*/) override {
    WEFT_ASSIGN_OR_RETURN(const ConvertOptions input, input_.Options());
    WEFT_ASSIGN_OR_RETURN(const SavedResult result, SavedResult::Open(result_));
    WEFT_ASSIGN_OR_RETURN(ModelReader reader,
                          ModelReader::Open(result, workspace.ledger()));
    WEFT_ASSIGN_OR_RETURN(const auto output,
                          OutputFile::Begin(output_, force_));
    WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, input));
    WEFT_ASSIGN_OR_RETURN(
        const Plan plan,
        MakePlan(workspace, store, ModelDemand(store, reader.scoring())));
    WEFT_ASSIGN_OR_RETURN(Engine engine,
                          Engine::Create(workspace, store, plan));
    WEFT_ASSIGN_OR_RETURN(const Model model, reader.Load(engine));
    Clustering clustering;
    WEFT_ASSIGN_OR_RETURN(clustering.labels[reader.side()],
                          ApplyModel(engine, model, reader.side()));
    workspace.progress().End();
    WEFT_RETURN_IF_ERROR(
        WriteLabels(engine, clustering, reader.side(), output->file()));
    return output->Publish();
  }

 private:
  InputFlags input_;
  std::string result_;
  std::string output_ = "-";
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeAssignCommand() {
  return std::make_unique<AssignCommand>();
}

}  // namespace weft
