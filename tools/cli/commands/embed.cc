#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/shared_flags.h"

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
        {"--force", &request_.force, "", "Replace an earlier embedding"},
        {"-k", &request_.k, "K", "Embed as HOPE does for so many clusters"}};
    AddSideAndSeedFlags(flags, request_.side, request_.seed);
    AddOptionFlags(flags, OptionSet::kEmbedding, request_.options);
    AddInputFlags(flags, input_);
    return flags;
  }

  absl::Status Run(const Resources& resources, Console& console) override {
    WEFT_RETURN_IF_ERROR(EmbedVertices(input_, output_, request_, resources));
    console.Say("wrote " + output_);
    return absl::OkStatus();
  }

 private:
  GraphInput input_;
  EmbedRequest request_;
  std::string output_;
};

}  // namespace

std::unique_ptr<Command> MakeEmbedCommand() {
  return std::make_unique<EmbedCommand>();
}

}  // namespace weft
