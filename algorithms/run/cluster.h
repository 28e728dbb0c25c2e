// The way in to every method, and the steps that follow it.

#ifndef WEFT_ALGORITHMS_RUN_CLUSTER_H_
#define WEFT_ALGORITHMS_RUN_CLUSTER_H_

#include <optional>
#include <span>

#include "absl/functional/function_ref.h"

#include "algorithms/check/trial.h"
#include "algorithms/describe/description.h"
#include "algorithms/run/cluster_options.h"
#include "algorithms/run/clustering.h"
#include "algorithms/run/warm_start.h"

namespace weft {

struct ClusterRun {
  // The memory of the lists that are k long, and of a summary of the run.
  Reservation bookkeeping;
  Reservation summary_memory;
  // Its labels and its model have the final numbers.
  Clustering clustering;
  Numbering numbering;
  // These two are set only if there was an earlier result.
  std::optional<Changes> changes;
  Lineage lineage;
  std::optional<Description> description;  // With ClusterOptions::profile.
  PerSide<TallVector<float>> confidence;   // With ClusterOptions::confidence.
  std::optional<Check> check;              // If there was a trial.
  PerSide<TopShares> top;                  // With ClusterOptions::top.
};

// Both functions take the rising `ks` in place of `options.k`. For a method
// that chooses k, that is a single 0.

// Checks the options against the graph, and fits the job to the budget.
// `previous_k` is the limit of an earlier result's numbers.
absl::StatusOr<Plan> PlanClustering(Workspace& workspace, const Store& store,
                                    const ClusterOptions& options,
                                    std::span<const size_t> ks,
                                    size_t previous_k = 0);

// Gives `deliver` a run for each k in turn. Cluster 0 is the largest on
// `options.side`, and so on down, unless there is a `previous` result to take
// the numbers from. That needs a single k. There is one of the `trials` for
// each k, or none.
absl::Status Cluster(Engine& engine, const ClusterOptions& options,
                     std::span<const size_t> ks, const Previous* previous,
                     absl::FunctionRef<absl::Status(ClusterRun&)> deliver,
                     std::span<const Trial> trials = {});

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_CLUSTER_H_
