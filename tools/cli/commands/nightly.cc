#include "tools/cli/cluster_table.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/shared_flags.h"

namespace weft {
namespace {

class NightlyCommand final : public Command {
 public:
  About about() const override {
    return {"nightly",
            "Add DIR/inbox/* to a graph, cluster it, and switch the link "
            "DIR/current",
            "weft nightly /srv/graph -k 6 --window 90 --keep 14 --memory 2G"};
  }

  Flags flags() override {
    Flags flags = {
        {"DIR", &request_.directory, "",
         "Holds inbox/ for new edges, deletions/ for edges to remove, and the "
         "results",
         true},
        {"-k", &k_, "K",
         "The number of clusters, or auto to have it chosen. Without it, "
         "leiden finds the communities"},
        {"--window", &request_.window, "N",
         "Cluster only the last N batches (default: all)"},
        {"--keep", &request_.keep, "N",
         "Keep the last N results and the files of the last N batches "
         "(default: all)"},
        {"--drop-batch", &request_.drop_batches, "N",
         "Leave this batch out for good, or several such as 7,8"}};
    AddClusteringFlags(flags, request_.clustering, /*max_lost=*/"0.5");
    AddOptionFlags(flags, OptionSet::kReading, request_.reading);
    return flags;
  }

  absl::Status Run(const Resources& resources, Console& console) override {
    if (k_.numbers.size() > 1) return UsageError("nightly takes a single k");
    WEFT_RETURN_IF_ERROR(SetK(k_, request_.clustering));
    WEFT_ASSIGN_OR_RETURN(const NightlyInfo night,
                          RunNightly(request_, resources));
    console.Record({{"batch", night.batch},
                    {"taken", night.taken.size()},
                    {"repeated", night.repeated.size()},
                    {"rejected", night.rejected.size()},
                    {"published", !night.result.empty()},
                    {"stale", night.is_stale}});
    if (night.batch > 0)
      console.Say(absl::StrFormat("took %s as batch %d",
                                  Counted(night.taken.size(), "file"),
                                  night.batch));
    if (!night.result.empty())
      TellOfResult(console, night.result, night.summary_json);
    if (!night.held_back.empty()) return HeldBackError("%s", night.held_back);
    if (night.rejected.empty()) return absl::OkStatus();
    return InputError("rejected %s; see %s/rejected",
                      Counted(night.rejected.size(), "file"),
                      request_.directory);
  }

 private:
  NightlyRequest request_;
  KTarget k_;
};

}  // namespace

std::unique_ptr<Command> MakeNightlyCommand() {
  return std::make_unique<NightlyCommand>();
}

}  // namespace weft
