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
    return {{"DIR", &request_.result, "", "A result of weft cluster", true},
            {"--left-names", &request_.left_names, "FILE",
             "A table of left ids and the names to show"},
            {"--right-names", &request_.right_names, "FILE",
             "A table of right ids and the names to show"},
            {"--force", &request_.force, "", "Replace an earlier report"}};
  }

  absl::Status Run(const Resources& resources, Console& console) override {
    WEFT_ASSIGN_OR_RETURN(const std::string path,
                          WriteReport(request_, resources));
    console.Say("wrote " + path);
    return absl::OkStatus();
  }

 private:
  ReportRequest request_;
};

}  // namespace

std::unique_ptr<Command> MakeReportCommand() {
  return std::make_unique<ReportCommand>();
}

}  // namespace weft
