// Vectors with an entry for each vertex of a side. None reads an edge.

#ifndef WEFT_ENGINE_TALL_VERTICES_H_
#define WEFT_ENGINE_TALL_VERTICES_H_

#include <cstdint>

#include "engine/tall/tall.h"

namespace weft {

// 0, 1, 2 and so on, for the vertices of `side`. From 2³¹ they are negative,
// and must be read as unsigned. None is kNoCluster.
absl::StatusOr<Labels> VertexNumbers(Engine& engine, Side side);

// `value` for each vertex that has a cluster, and 0 for the others.
absl::StatusOr<TallVector<float>> MemberMask(Engine& engine,
                                             const Labels& labels, float value);

// How many edges each vertex of `side` has.
absl::StatusOr<TallVector<uint32_t>> NeighbourCounts(Engine& engine, Side side);

}  // namespace weft

#endif  // WEFT_ENGINE_TALL_VERTICES_H_
