// The way in to every method.

#ifndef WEFT_ALGORITHMS_CLUSTER_H_
#define WEFT_ALGORITHMS_CLUSTER_H_

#include "algorithms/clustering.h"
#include "algorithms/previous.h"

namespace weft {

// Checks the options against the graph, and fits the job to the budget.
absl::StatusOr<Plan> PlanClustering(Workspace& workspace, const Store& store,
                                    const ClusterOptions& options,
                                    size_t previous_k = 0);

// Cluster 0 is the largest on `options.side`, and so on down, unless there is a
// `previous` result to take the numbers from.
absl::StatusOr<Clustering> Cluster(Engine& engine,
                                   const ClusterOptions& options,
                                   const Previous* previous = nullptr);

// Differs if any option does.
uint64_t OptionsFingerprint(const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CLUSTER_H_
