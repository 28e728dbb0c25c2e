#include "algorithms/methods.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/facts.h"
#include "tools/cli/input_flags.h"
#include "tools/cli/method_flags.h"
#include "tools/job/cluster_job.h"

namespace weft {
namespace {

absl::Status PrintPlan(const Plan& plan) {
  return PrintFacts(
      {{"plan", plan.Describe()},
       {"memory", FormatByteSize(plan.peak_bytes)},
       {"least memory", FormatByteSize(plan.least_bytes)},
       {"scratch",
        plan.scratch_bytes == 0 ? "none" : FormatByteSize(plan.scratch_bytes)},
       {"passes", plan.passes},
       {"sweeps per pass", plan.sweeps_per_pass}},
      /*as_json=*/false);
}

class ClusterCommand final : public Command {
 public:
  About about() const override {
    return {"cluster", "Cluster a store, or a file of edges",
            "weft cluster purchases.csv -k 8 -o result --memory 2G"};
  }

  Flags flags() override {
    Flags flags = {
        {"-k", &k_, "K", "The number of clusters"},
        {"--method", &job_.options.method, "NAME", "The method (default: auto)",
         false, MethodNames()},
        {"-o,--output", &job_.output, "DIR",
         "Write left.tsv, right.tsv and summary.json here, and no labels to "
         "standard output"},
        {"--force", &job_.force, "", "Replace an earlier result"},
        {"--previous", &job_.previous, "DIR",
         "Start from this result, and keep its cluster numbers"},
        {"--confidence", &job_.options.confidence, "",
         "Add a column that says, from 0 to 1, how well each vertex fits its "
         "cluster"},
        {"--dry-run", &dry_run_, "",
         "Print the plan, with the memory, scratch space and passes that it "
         "needs"},
        {"--checkpoints,!--no-checkpoints", &job_.keeps_checkpoints, "",
         "Whether a killed run can be resumed (default: yes)"},
        {"--checkpoint-every", &job_.checkpoint_seconds, "SECONDS",
         "The least time between checkpoints; 0 saves every step (default: "
         "0.5)"},
    };
    AddMethodFlags(flags, job_.options);
    input_.AddTo(flags);
    return flags;
  }

  absl::Status Run(Workspace& workspace, Console& console) override {
    if (k_ == 0) return UsageError("-k must be at least 1");
    job_.options.k = k_.value_or(0);
    WEFT_ASSIGN_OR_RETURN(job_.input, input_.Options());
    if (dry_run_) {
      WEFT_ASSIGN_OR_RETURN(const Plan plan, PlanJob(workspace, job_));
      workspace.progress().End();
      return PrintPlan(plan);
    }
    WEFT_ASSIGN_OR_RETURN(const Summary summary, RunJob(workspace, job_));
    if (summary.is_null()) return absl::OkStatus();
    console.Show(ClusterTable(summary));
    console.Say("wrote " + job_.output);
    return absl::OkStatus();
  }

 private:
  InputFlags input_;
  ClusterJob job_;
  std::optional<uint64_t> k_;
  bool dry_run_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeClusterCommand() {
  return std::make_unique<ClusterCommand>();
}

}  // namespace weft
