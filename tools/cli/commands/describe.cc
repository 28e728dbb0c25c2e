#include "io/file/buffered_file.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/descriptions.h"
#include "tools/cli/shared_flags.h"

namespace weft {
namespace {

class DescribeCommand final : public Command {
 public:
  About about() const override {
    return {
        "describe", "Say what sets each cluster of a result apart",
        "weft describe result --right-names products.csv --csv > segments.csv"};
  }

  Flags flags() override {
    Flags flags = {
        {"DIR", &request_.result, "", "A result of weft cluster", true},
        {"--json", &as_json_, "",
         "Print a JSON list with an object for each cluster"},
        {"--csv", &as_csv_, "", "Print a table for a spreadsheet"}};
    AddNamesFlags(flags, request_.left_names, request_.right_names,
                  &request_.cluster_names);
    return flags;
  }

  absl::Status Run(const Resources& resources, Console& console) override {
    if (as_json_ && as_csv_)
      return UsageError("--json and --csv contradict each other");
    constexpr size_t kMostParagraphs = 50;
    const File output = File::StandardOutput();
    FileWriter writer(output);
    writer.Write(as_json_ ? "[" : as_csv_ ? kDescriptionHeader : "");
    size_t count = 0;
    WEFT_RETURN_IF_ERROR(DescribeClusters(
        request_,
        [&](const ClusterDescription& about) {
          if (as_json_) {
            writer.Write((count == 0 ? "\n" : ",\n") + DescriptionJson(about));
          } else if (as_csv_) {
            writer.Write(DescriptionCsv(about));
          } else if (count < kMostParagraphs) {
            writer.Write((count == 0 ? "" : "\n") + DescriptionText(about));
          }
          ++count;
          return writer.status();
        },
        resources));
    if (as_json_) writer.Write("\n]\n");
    WEFT_RETURN_IF_ERROR(writer.Flush());
    if (!as_json_ && !as_csv_ && count > kMostParagraphs)
      console.Say(absl::StrFormat("--csv and --json also have the other %s",
                                  Counted(count - kMostParagraphs, "cluster")));
    return absl::OkStatus();
  }

 private:
  DescribeRequest request_;
  bool as_json_ = false;
  bool as_csv_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeDescribeCommand() {
  return std::make_unique<DescribeCommand>();
}

}  // namespace weft
