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

  absl::Status Run(const Resources& resources, Console& console) override {
    WEFT_RETURN_IF_ERROR(CheckStore(path_, resources));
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
