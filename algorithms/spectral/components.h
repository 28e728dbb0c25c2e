// Keeps small connected components out of a spectral method. Each would add a
// singular value of 1, and crowd out the structure of the large ones.

#ifndef WEFT_ALGORITHMS_SPECTRAL_COMPONENTS_H_
#define WEFT_ALGORITHMS_SPECTRAL_COMPONENTS_H_

#include <cstddef>

#include "engine/tall/tall.h"

namespace weft {

// The components that are not small.
struct LargeComponents {
  Regime RegimeIn(const Store& store) const {
    return Regime::OfPart(store, edges, vertices.left + vertices.right);
  }

  uint64_t fewest_edges = 0;  // Of any one of them.
  uint64_t count = 0;
  uint64_t edges = 0;
  PerSide<uint64_t> vertices;
  PerSide<uint64_t> fewest_vertices = {UINT64_MAX, UINT64_MAX};
};

// A component that is kept takes a cluster away from the larger ones. So it is
// small if some cluster would then have over ten times its edges, and so are
// all that are no larger. If k is given, enough are kept to have k vertices of
// `side`.
absl::StatusOr<LargeComponents> FindLargeComponents(const Store& store,
                                                    Side side, size_t k,
                                                    bool k_is_given = true);

// The vertices of a small component get kNoCluster.
struct Components {
  LargeComponents large;
  // With k or more that are not small, no SVD is needed: each goes whole to the
  // cluster that has the fewest vertices so far, and `labels` is the answer.
  bool are_the_clusters = false;
  // Otherwise `labels` is 0 for every vertex that the method is to cluster.
  PerSide<Labels> labels;
};

// If k is only a limit, the components are never the clusters by rule.
absl::StatusOr<Components> FindComponents(Engine& engine, Side side, size_t k,
                                          bool k_is_given);

// The same, with a notice of what it sets aside.
absl::StatusOr<Components> SurveyComponents(Engine& engine, Side side, size_t k,
                                            bool k_is_given = true);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_SPECTRAL_COMPONENTS_H_
