#include "tools/cli/command.h"

namespace weft {
namespace {

class ExportCommand final : public Command {
 public:
  About about() const override {
    return {"export", "Write the edges of a store as a tab-separated table",
            "weft export ratings.weft | gzip > ratings.tsv.gz"};
  }

  Flags flags() override {
    return {{"STORE", &path_, "", "The store", true},
            {"-o,--output", &output_, "FILE",
             "Where the table goes (default: standard output)"},
            {"--force", &force_, "", "Replace a file that exists"}};
  }

  absl::Status Run(const Resources& resources, Console& /*console*/) override {
    return ExportStore(path_, output_, force_, resources);
  }

 private:
  std::string path_;
  std::string output_ = "-";
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeExportCommand() {
  return std::make_unique<ExportCommand>();
}

}  // namespace weft
