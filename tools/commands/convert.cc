#include "io/convert/convert.h"

#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/input_flags.h"

namespace weft {
namespace {

class ConvertCommand final : public Command {
 public:
  About about() const override {
    return {"convert",
            "Turn edges into a store that can be clustered many times",
            "weft convert ratings.csv.gz -o ratings.weft --memory 2G"};
  }

  Flags flags() override {
    Flags flags = {
        {"-o,--output", &output_, "STORE", "The store to write", true},
        {"--force", &force_, "", "Replace an earlier store"}};
    input_.AddTo(flags);
    return flags;
  }

  absl::Status Run(Workspace& workspace, Console& console) override {
    WEFT_ASSIGN_OR_RETURN(const ConvertOptions options, input_.Options());
    WEFT_ASSIGN_OR_RETURN(const Manifest manifest,
                          ConvertToStore(workspace, options, output_, force_));
    console.Say(absl::StrFormat("wrote %s: %d left and %d right vertices, %s",
                                output_, manifest.vertices.left,
                                manifest.vertices.right,
                                Counted(manifest.edges, "edge")));
    return absl::OkStatus();
  }

 private:
  InputFlags input_;
  std::string output_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeConvertCommand() {
  return std::make_unique<ConvertCommand>();
}

}  // namespace weft
