#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/shared_flags.h"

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
    AddInputFlags(flags, input_);
    return flags;
  }

  absl::Status Run(const Resources& resources, Console& console) override {
    WEFT_ASSIGN_OR_RETURN(const StoreInfo store,
                          ConvertGraph({.inputs = input_.paths,
                                        .removals = input_.removals,
                                        .force = force_,
                                        .reading = input_.reading},
                                       output_, resources));
    console.Say(absl::StrFormat("wrote %s: %d left and %d right vertices, %s",
                                output_, store.left, store.right,
                                Counted(store.edges, "edge")));
    return absl::OkStatus();
  }

 private:
  GraphInput input_;
  std::string output_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeConvertCommand() {
  return std::make_unique<ConvertCommand>();
}

}  // namespace weft
