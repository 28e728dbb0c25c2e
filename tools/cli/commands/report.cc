#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/shared_flags.h"

namespace weft {
namespace {

class ReportCommand final : public Command {
 public:
  About about() const override {
    return {"report", "Show a result as one HTML page, DIR/report.html",
            "weft report result --right-names products.csv"};
  }

  Flags flags() override {
    Flags flags = {
        {"DIR", &request_.result, "", "A result of weft cluster", true},
        {"--title", &request_.title, "TEXT", "The page's heading"},
        {"--sides", &request_.sides, "LEFT,RIGHT",
         "What the vertices are, such as users,artists (default: the names of "
         "the input's columns)"},
        {"--force", &request_.force, "", "Replace an earlier report"}};
    AddNamesFlags(flags, request_.left_names, request_.right_names,
                  &request_.cluster_names);
    return flags;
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
