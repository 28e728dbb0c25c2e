// The adjacency matrix at low resolution, for a report that has no store.

#ifndef WEFT_ALGORITHMS_DESCRIBE_PICTURE_H_
#define WEFT_ALGORITHMS_DESCRIBE_PICTURE_H_

#include <cstddef>
#include <cstdint>
#include <vector>

#include "engine/tall/tall.h"

namespace weft {

// Matrices, row by row, whose rows stand for the left side.
struct Picture {
  size_t stride = 1;  // One edge in so many is counted.
  // The counts of edges are in cells that each cover an equal share of a side.
  PerSide<size_t> cells;
  // With the vertices in the order of their ids.
  std::vector<uint32_t> before;
  // With the vertices in the order of their clusters, and kNoCluster last.
  std::vector<uint32_t> after;
  // The weight between the first clusters, with a last row and column for all
  // other vertices.
  size_t flow_clusters = 0;
  std::vector<double> flows;
};

// The labels of both sides are under `k`. One pass.
absl::StatusOr<Picture> DrawPicture(Engine& engine,
                                    const PerSide<const Labels*>& labels,
                                    size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_DESCRIBE_PICTURE_H_
