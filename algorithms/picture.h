// The adjacency matrix at low resolution, for a report that has no store.

#ifndef WEFT_ALGORITHMS_PICTURE_H_
#define WEFT_ALGORITHMS_PICTURE_H_

#include "algorithms/clustering.h"

namespace weft {

// Both sides of `clustering` have labels. One pass.
absl::StatusOr<Picture> DrawPicture(Engine& engine,
                                    const PerSide<Labels>& labels, size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_PICTURE_H_
