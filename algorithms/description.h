// Completes and describes a clustering, in one pass.

#ifndef WEFT_ALGORITHMS_PROFILE_H_
#define WEFT_ALGORITHMS_PROFILE_H_

#include "algorithms/clustering.h"

namespace weft {

// Fills in the profile. If the side opposite `side` has no labels, each of its
// vertices gets the cluster that it is most over-represented in: the one that
// gives it the largest share of its weight.
absl::Status Profile(Engine& engine, Side side, Clustering& clustering);

// For any number of clusters, if both sides have labels. The typical vertices
// are the heaviest members.
absl::Status SparseProfile(Engine& engine, Clustering& clustering);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_PROFILE_H_
