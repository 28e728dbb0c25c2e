#include "tools/cli/command.h"
#include "tools/cli/shared_flags.h"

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
    Flags flags = {
        {"DIR", &request_.result, "", "A result of weft cluster", true},
        {"-o,--output", &request_.table, "FILE",
         "Where the labels go (default: standard output)"},
        {"--force", &request_.force, "", "Replace a file that exists"},
        {"--top", &request_.top, "N",
         "List each vertex's N best clusters, with the share of its weight "
         "that each explains"},
        {"--confidence", &request_.confidence, "",
         "Add a column that says, from 0 to 1, how clearly each vertex fits "
         "its cluster"}};
    AddInputFlags(flags, input_);
    return flags;
  }

  absl::Status Run(const Resources& resources, Console& /*console*/) override {
    if (request_.table.empty()) return UsageError("-o needs a file name");
    return AssignVertices(input_, request_, resources).status();
  }

 private:
  GraphInput input_;
  AssignRequest request_ = {.table = "-"};
};

}  // namespace

std::unique_ptr<Command> MakeAssignCommand() {
  return std::make_unique<AssignCommand>();
}

}  // namespace weft
