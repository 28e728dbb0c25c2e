#include "io/store/verify.h"

#include "tools/cli/command.h"
#include "tools/cli/console.h"

namespace weft {
namespace {

class VerifyCommand final : public Command {
 public:
  About about() const override {
    return {"verify", "Check every byte of a store",
            "weft verify ratings.weft"};
  }

  Flags flags() override { return {{"STORE", &path_, "", "The store", true}}; }

  absl::Status Run(Workspace& workspace, Console& console) override {
    WEFT_ASSIGN_OR_RETURN(const Store store,
                          Store::Open(path_, workspace.ledger()));
    WEFT_RETURN_IF_ERROR(VerifyStore(workspace, store));
    console.Say(path_ + " is sound");
    return absl::OkStatus();
  }

 private:
  std::string path_;
};

}  // namespace

std::unique_ptr<Command> MakeVerifyCommand() {
  return std::make_unique<VerifyCommand>();
}

}  // namespace weft
