// Finds the pairs of points that lie close, with a k-d tree.

#ifndef WEFT_IO_SIMILARITY_NEARBY_POINTS_H_
#define WEFT_IO_SIMILARITY_NEARBY_POINTS_H_

#include "io/similarity/attributes.h"

namespace weft {

// Links each point to its `most` nearest, of those within `distance`. Returns
// how many points had more than that within it.
absl::StatusOr<uint64_t> LinkNearbyPoints(Workspace& workspace,
                                          const Points& points, double distance,
                                          size_t most, LinkSink sink);

}  // namespace weft

#endif  // WEFT_IO_SIMILARITY_NEARBY_POINTS_H_
