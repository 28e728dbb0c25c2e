#include "io/memory/byte_size.h"
#include "tools/cli/cluster_table.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/facts.h"
#include "tools/cli/shared_flags.h"

namespace weft {
namespace {

absl::Status PrintPlan(const PlanInfo& plan) {
  return PrintFacts(
      {{"plan", plan.description},
       {"memory", FormatByteSize(plan.memory_bytes)},
       {"least memory", FormatByteSize(plan.least_memory_bytes)},
       {"scratch",
        plan.scratch_bytes == 0 ? "none" : FormatByteSize(plan.scratch_bytes)},
       {"passes", plan.passes},
       {"sweeps per pass", plan.sweeps_per_pass},
       {"regime", plan.size + ", " + plan.density},
       {"bytes moved", "about " + FormatByteSize(plan.moved_bytes)}},
      /*as_json=*/false);
}

class ClusterCommand final : public Command {
 public:
  About about() const override {
    return {"cluster", "Cluster a store, or a file of edges",
            "weft cluster purchases.csv -o result --memory 2G"};
  }

  Flags flags() override {
    Flags flags = {
        {"-k", &k_, "K",
         "The number of clusters; auto to have it chosen; or several such as "
         "5,10,20. Without it, "
         "leiden finds the communities"},
        {"-o,--output", &output_.directory, "DIR",
         "Write left.tsv, right.tsv and summary.json here, and no labels to "
         "standard output"},
        {"--force", &request_.force, "", "Replace an earlier result"},
        {"--previous", &request_.previous, "DIR",
         "Start from this result, and keep its cluster numbers"},
        {"--within", &request_.within, "DIR:CLUSTER",
         "Cluster only the vertices of --side that this result has in this "
         "cluster"},
        {"--dry-run", &dry_run_, "",
         "Print the plan, with the memory, scratch space and passes that it "
         "needs"},
    };
    AddClusteringFlags(flags, request_);
    AddInputFlags(flags, input_);
    return flags;
  }

  absl::Status Run(const Resources& resources, Console& console) override {
    if (output_.directory.empty()) output_ = {.table = "-"};
    WEFT_RETURN_IF_ERROR(SetK(k_, request_));
    const auto resolution = request_.options.find("resolution");
    const bool is_series =
        k_.numbers.size() > 1 ||
        (resolution != request_.options.end() &&
         resolution->second.text().find(',') != std::string::npos);
    if (dry_run_) {
      WEFT_ASSIGN_OR_RETURN(
          const PlanInfo plan,
          is_series ? DryRunClusteringSeries(input_, request_, k_.numbers,
                                             output_, resources)
                    : DryRunClustering(input_, request_, output_, resources));
      console.ClearProgress();
      return PrintPlan(plan);
    }
    if (is_series) {
      WEFT_ASSIGN_OR_RETURN(const SeriesInfo series,
                            RunClusteringSeries(input_, request_, k_.numbers,
                                                output_, resources));
      console.Record({{"output", output_.directory}});
      console.Show(ScoresTable(series.scores_tsv));
      console.Say("wrote " + output_.directory);
      return absl::OkStatus();
    }
    WEFT_ASSIGN_OR_RETURN(const ResultInfo result,
                          RunClustering(input_, request_, output_, resources));
    console.Record({{"k", result.k}});
    if (output_.directory.empty()) return absl::OkStatus();
    TellOfResult(console, output_.directory, result.summary_json);
    return absl::OkStatus();
  }

 private:
  GraphInput input_;
  ClusterRequest request_;
  ClusterOutput output_;
  KTarget k_;
  bool dry_run_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeClusterCommand() {
  return std::make_unique<ClusterCommand>();
}

}  // namespace weft
