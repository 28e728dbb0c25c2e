// Holds out a tenth of the edges by a hash, and clusters the rest.

#ifndef WEFT_ALGORITHMS_CHECK_HELD_OUT_H_
#define WEFT_ALGORITHMS_CHECK_HELD_OUT_H_

#include <span>
#include <vector>

#include "algorithms/check/trial.h"
#include "algorithms/run/cluster_options.h"

namespace weft {

// Two views of one store.
struct Split {
  // Two passes.
  static absl::StatusOr<Split> Of(Workspace& workspace, const Store& store,
                                  uint64_t seed);

  Store training;
  Store held_out;  // It has not been recounted.
  uint64_t held_out_edges;
};

// Clusters the training edges afresh and in silence, for each of `ks`. No
// engine may exist meanwhile, because it makes plans of its own for the whole
// budget. `checkpoints` may be null.
absl::StatusOr<std::vector<Trial>> RunTrials(Workspace& workspace,
                                             const Split& split,
                                             const ClusterOptions& options,
                                             std::span<const size_t> ks,
                                             Checkpoints* checkpoints);

// Both steps, as one phase.
absl::StatusOr<std::vector<Trial>> RunCheck(Workspace& workspace,
                                            const Store& store,
                                            const ClusterOptions& options,
                                            std::span<const size_t> ks,
                                            Checkpoints* checkpoints);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CHECK_HELD_OUT_H_
