// Chooses k at the knee of the held-out gain. See docs/check.md.
//
// One trial makes many fine clusters. Merging those, a pair at a time, gives a
// clustering for every smaller k at the cost of a small table.

#ifndef WEFT_ALGORITHMS_CHECK_CHOOSE_K_H_
#define WEFT_ALGORITHMS_CHECK_CHOOSE_K_H_

#include <vector>

#include "algorithms/run/cluster_options.h"
#include "engine/engine.h"

namespace weft {

struct KChoice {
  size_t k = 1;
  // 0 if no k predicts the held-out edges, or there are too few.
  size_t knee = 0;
  std::vector<double> gains;  // For k = 1, 2 and so on.
};

// It reads only the side and the seed of `options`. An `earlier` k, unless it
// is 0, stays if the knee is not clearly better. A notice or a warning says
// what was chosen. No engine may exist meanwhile.
absl::StatusOr<KChoice> ChooseK(Workspace& workspace, const Store& store,
                                const ClusterOptions& options, size_t earlier);

// The options of its first trial, whose plan is about that of the whole choice.
ClusterOptions FineClustering(const Store& store,
                              const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CHECK_CHOOSE_K_H_
