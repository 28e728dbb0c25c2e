#include "tools/report/report.h"

#include <filesystem>

#include "io/system/output_file.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"

namespace weft {
namespace {

class ReportCommand final : public Command {
 public:
  About about() const override {
    return {"report", "Show a result as one HTML page, DIR/report.html",
            "weft report result --right-names products.csv"};
  }

  Flags flags() override {
    return {{"DIR", &result_, "", "A result of weft cluster", true},
            {"--left-names", &names_.left, "FILE",
             "A table of left ids and the names to show"},
            {"--right-names", &names_.right, "FILE",
             "A table of right ids and the names to show"},
            {"--force", &force_, "", "Replace an earlier report"}};
  }

  absl::Status Run(Workspace& workspace, Console& console) override {
    WEFT_ASSIGN_OR_RETURN(const SavedResult result, SavedResult::Open(result_));
    const std::string path = result.PathOf(kReportFile);
    std::error_code ignored;
    WEFT_ASSIGN_OR_RETURN(const bool may_replace,
                          std::filesystem::is_regular_file(path, ignored)
                              ? IsReport(path)
                              : true);
    if (!may_replace)
      return UsageError(
          "weft did not write %s, so even --force will not replace it", path);
    WEFT_ASSIGN_OR_RETURN(const auto output, OutputFile::Begin(path, force_));
    WEFT_ASSIGN_OR_RETURN(const std::string page,
                          MakeReport(workspace, result, names_));
    WEFT_RETURN_IF_ERROR(output->file().Append(page));
    WEFT_RETURN_IF_ERROR(output->Publish());
    console.Say("wrote " + path);
    return absl::OkStatus();
  }

 private:
  std::string result_;
  PerSide<std::string> names_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeReportCommand() {
  return std::make_unique<ReportCommand>();
}

}  // namespace weft
