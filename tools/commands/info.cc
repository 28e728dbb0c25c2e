#include "io/store/store.h"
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

  absl::Status Run(Workspace& workspace, Console& /*console*/) override {
    WEFT_ASSIGN_OR_RETURN(const Store store,
                          Store::Open(path_, workspace.ledger()));
    const Manifest& manifest = store.manifest();
    return PrintFacts(
        {{"left", manifest.vertices.left},
         {"right", manifest.vertices.right},
         {"edges", manifest.edges},
         {"total_weight", manifest.total_weight},
         {"components", manifest.components},
         {"bytes", store.bytes()},
         {"bytes_per_edge", static_cast<double>(store.bytes()) /
                                static_cast<double>(manifest.edges)},
         {"format_version", uint64_t{kStoreFormatVersion}}},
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
