#include "tools/cli/command.h"
#include "tools/cli/facts.h"

namespace weft {
namespace {

class InfoCommand final : public Command {
 public:
  About about() const override {
    return {"info", "Print the counts of a store",
            "weft info ratings.weft --json"};
  }

  Flags flags() override {
    return {{"STORE", &path_, "", "The store", true},
            {"--json", &json_, "", "Print JSON"}};
  }

  absl::Status Run(const Resources& resources, Console& /*console*/) override {
    WEFT_ASSIGN_OR_RETURN(const StoreInfo store,
                          InspectStore(path_, resources));
    return PrintFacts({{"left", store.left},
                       {"right", store.right},
                       {"edges", store.edges},
                       {"total_weight", store.total_weight},
                       {"components", store.components},
                       {"bytes", store.bytes},
                       {"bytes_per_edge", static_cast<double>(store.bytes) /
                                              static_cast<double>(store.edges)},
                       {"format_version", store.format_version},
                       {"fingerprint", store.fingerprint}},
                      json_);
  }

 private:
  std::string path_;
  bool json_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeInfoCommand() {
  return std::make_unique<InfoCommand>();
}

}  // namespace weft
