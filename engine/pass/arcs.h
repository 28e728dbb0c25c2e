// The edges as a list for each vertex of one side, whichever side that is.

#ifndef WEFT_ENGINE_PASS_ARCS_H_
#define WEFT_ENGINE_PASS_ARCS_H_

#include <cstdint>

#include "engine/tall/tall.h"
#include "io/store/block_reader.h"

namespace weft {

// An edge as one of its ends sees it.
struct Arc {
  int32_t head;  // What stands for the other end: its number or its label.
  float weight;
};

inline double TotalWeight(std::span<const Arc> arcs) {
  double total = 0;
  for (const Arc arc : arcs) total += arc.weight;
  return total;
}

// Lists the edges of vertex 0 of `side`, then those of vertex 1, and so on. A
// list is in the order of the neighbours' numbers, and each arc's head is that
// neighbour's entry in `heads`. It counts as one pass, but takes a sweep for
// each part of the lists that fits in memory.
absl::StatusOr<TallVector<Arc>> GroupEdges(Engine& engine, Side side,
                                           const Labels& heads,
                                           const Reweigh& reweigh = nullptr);

// 0, 1, 2 and so on, for the vertices of `side`. From 2³¹ they are negative,
// and must be read as unsigned. None is kNoCluster.
absl::StatusOr<Labels> VertexNumbers(Engine& engine, Side side);

// `value` for each vertex that has a cluster, and 0 for the others.
absl::StatusOr<TallVector<float>> MemberMask(Engine& engine,
                                             const Labels& labels, float value);

// How many edges each vertex of `side` has.
absl::StatusOr<TallVector<uint32_t>> NeighbourCounts(Engine& engine, Side side);

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_ARCS_H_
