#include "algorithms/cluster.h"

#include "algorithms/methods.h"
#include "tools/cli/command.h"
#include "tools/cli/console.h"
#include "tools/cli/facts.h"
#include "tools/cli/input_flags.h"
#include "tools/result/result_directory.h"
#include "tools/result/summary.h"
#include "tools/result/vertex_table.h"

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
        {"--method", &options_.method, "NAME", "The method (default: auto)",
         false, MethodNames()},
        {"--side",
         &side_,
         "SIDE",
         "The side to cluster (default: left)",
         false,
         {"left", "right"}},
        {"--seed", &options_.seed, "N",
         "The same seed gives the same labels (default: 0)"},
        {"-o,--output", &output_, "DIR",
         "Write left.tsv, right.tsv and summary.json here, and no labels to "
         "standard output"},
        {"--force", &force_, "", "Replace an earlier result"},
        {"--confidence", &options_.confidence, "",
         "Add a column that says, from 0 to 1, how well each vertex fits its "
         "cluster"},
        {"--dry-run", &dry_run_, "",
         "Print the plan, with the memory, scratch space and passes that it "
         "needs"},
        {"--power-iterations", &options_.power_iterations, "N",
         "Iterations of the SVD (default: 5, or fewer once it has converged)"},
        {"--alpha", &options_.alpha, "X",
         "HOPE: the decay of the random walks (default: 0.3)"},
        {"--beta", &options_.beta, "N",
         "HOPE: the dimensions of the embedding (default: 5 k)"},
        {"--p", &options_.p, "X",
         "pcv: the chance of an edge inside a co-cluster (default: estimated)"},
        {"--q", &options_.q, "X", "pcv: the chance of any other edge"},
        {"--theta", &options_.theta, "X",
         "pcv: the share of a cluster that a vertex must neighbour, in place "
         "of --p and --q"},
        {"--rank", &options_.rank, "N",
         "pcv: the rank of the projection (default: k)"},
        {"--min-size", &options_.min_size, "N",
         "pcv: drop smaller clusters (default: 10)"},
        {"--max-k", &options_.max_k, "K",
         "brim: without -k, try every k up to this (default: 32)"},
        {"--polish,!--no-polish", &options_.polish, "",
         "brim: whether to merge communities too (default: yes)"},
        {"--cut",
         &options_.cut,
         "RULE",
         "sre: where to cut (default: zero)",
         false,
         {"zero", "ncut"}},
        {"--max-weight", &options_.max_weight, "X",
         "sre: trim larger weights to this"},
    };
    input_.AddTo(flags);
    return flags;
  }

  absl::Status Run(Workspace& workspace, Console& console) override {
    options_.side = side_ == "right" ? Side::kRight : Side::kLeft;
    if (k_ == 0) return UsageError("-k must be at least 1");
    options_.k = k_.value_or(0);
    options_.profile = !output_.empty();
    // Whatever can be refused is refused before the first edge is read.
    WEFT_RETURN_IF_ERROR(ChooseMethod(options_).status());
    WEFT_ASSIGN_OR_RETURN(const ConvertOptions input, input_.Options());
    std::unique_ptr<OutputDirectory> output;
    if (!output_.empty() && !dry_run_) {
      WEFT_ASSIGN_OR_RETURN(
          output, OutputDirectory::Begin(output_, force_, IsResultDirectory));
    }

    WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, input));
    WEFT_ASSIGN_OR_RETURN(const Plan plan,
                          PlanClustering(workspace, store, options_));
    console.ClearProgress();
    if (dry_run_) return PrintPlan(plan);
    WEFT_ASSIGN_OR_RETURN(Engine engine,
                          Engine::Create(workspace, store, plan));
    WEFT_ASSIGN_OR_RETURN(const Clustering clustering,
                          Cluster(engine, options_));
    console.ClearProgress();
    if (!output)
      return WriteLabels(engine, clustering, options_.side,
                         File::StandardOutput());

    WEFT_ASSIGN_OR_RETURN(const TypicalIds typical,
                          WriteResult(engine, options_, clustering, *output));
    WEFT_RETURN_IF_ERROR(output->Publish());
    console.Show(ClusterTable(clustering, options_.side, typical));
    console.Say("wrote " + output_);
    return absl::OkStatus();
  }

 private:
  InputFlags input_;
  ClusterOptions options_;
  std::optional<uint64_t> k_;
  std::string side_;
  std::string output_;
  bool force_ = false;
  bool dry_run_ = false;
};

}  // namespace

std::unique_ptr<Command> MakeClusterCommand() {
  return std::make_unique<ClusterCommand>();
}

}  // namespace weft
