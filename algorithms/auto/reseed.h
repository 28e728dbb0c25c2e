// Replaces a redundant cluster with a community that the start missed. A start
// can cut a large class in two and miss a small one, and no move of single
// vertices mends that.

#ifndef WEFT_ALGORITHMS_AUTO_RESEED_H_
#define WEFT_ALGORITHMS_AUTO_RESEED_H_

#include <optional>

#include "algorithms/auto/starts.h"

namespace weft {

// If the members of some cluster would fit others nearly as well, they move
// there, and their label goes to the community that gains most from a cluster
// of its own. It returns nothing if there is no such cluster, or no community
// gains. `draft` has refined labels, and `community_of`. Up to four passes.
absl::StatusOr<std::optional<Labels>> Reseed(Engine& engine, Side side,
                                             size_t k, const Draft& draft);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_RESEED_H_
