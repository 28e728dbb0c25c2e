#include "algorithms/components.h"
#include "algorithms/hope/hop_embedding.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/input_flags.h"
#include "tools/cli/method_flags.h"
#include "tools/result/embedding_directory.h"

namespace weft {
namespace {

class EmbedCommand final : public Command {
 public:
  About about() const override {
    return {"embed", "Write the HOP embedding of one side, for NumPy",
            "weft embed purchases.csv --beta 32 -o vectors"};
  }

  Flags flags() override {
    Flags flags = {
        {"-o,--output", &output_, "DIR", "Write embedding.npy and ids.tsv here",
         true},
        {"--force", &force_, "", "Replace an earlier embedding"},
        {"-k", &options_.k, "K", "Embed as HOPE does for so many clusters"}};
    AddEmbeddingFlags(flags, options_);
    input_.AddTo(flags);
    return flags;
  }

  absl::Status Run(Workspace& workspace, Console& console) override {
    if (options_.k == 0 && options_.beta == 0)
      return UsageError("embed needs --beta, the number of dimensions, or -k");
    if (options_.k == 0) options_.k = CeilDiv(options_.beta, 5);
    WEFT_RETURN_IF_ERROR(CheckHopOptions(options_));
    WEFT_ASSIGN_OR_RETURN(const ConvertOptions input, input_.Options());
    WEFT_ASSIGN_OR_RETURN(
        const auto output,
        OutputDirectory::Begin(output_, force_, IsEmbeddingDirectory));
    WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, input));
    options_.k = std::min(options_.k, store.vertices(options_.side));
    WEFT_ASSIGN_OR_RETURN(
        const Plan plan,
        MakePlan(workspace, store, HopEmbeddingDemand(store, options_)));
    WEFT_ASSIGN_OR_RETURN(Engine engine,
                          Engine::Create(workspace, store, plan));
    WEFT_ASSIGN_OR_RETURN(const Components components,
                          SurveyComponents(engine, options_.side, options_.k,
                                           /*k_is_given=*/false));
    WEFT_ASSIGN_OR_RETURN(const TallMatrix embedding,
                          HopEmbedding(engine, options_, components.labels));
    WEFT_RETURN_IF_ERROR(WriteEmbedding(engine, options_, embedding, *output));
    WEFT_RETURN_IF_ERROR(output->Publish());
    console.Say("wrote " + output_);
    return absl::OkStatus();
  }

 private:
  InputFlags input_;
  ClusterOptions options_;
  std::string output_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeEmbedCommand() {
  return std::make_unique<EmbedCommand>();
}

}  // namespace weft
