// Keeps small connected components out of a spectral method. Each would add a
// singular value of 1, and crowd out the structure of the large ones.

#ifndef WEFT_ALGORITHMS_COMPONENTS_H_
#define WEFT_ALGORITHMS_COMPONENTS_H_

#include <cstddef>

#include "engine/tall.h"

namespace weft {

// A component is small if it has under 1 / (10 k) of the largest one's edges.
// None is small if there are exactly k components, or if the others have fewer
// than k vertices on the side that is clustered. The vertices of a small one
// get kNoCluster.
struct Components {
  // With k or more that are not small, no SVD is needed: each goes whole to the
  // cluster that has the fewest vertices so far, and `labels` is the answer.
  bool are_the_clusters = false;
  // Otherwise `labels` is 0 for every vertex that the method is to cluster.
  PerSide<Labels> labels;
};

// Gives a notice of what it sets aside. If k is only a limit, the components
// are never the clusters by rule.
absl::StatusOr<Components> SurveyComponents(Engine& engine, Side side, size_t k,
                                            bool k_is_given = true);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_COMPONENTS_H_
