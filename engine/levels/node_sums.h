// Sums over the nodes of a level, by their labels.

#ifndef WEFT_ENGINE_LEVELS_NODE_SUMS_H_
#define WEFT_ENGINE_LEVELS_NODE_SUMS_H_

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/levels/level_graph.h"
#include "engine/levels/node_arrays.h"
#include "io/parallel/own_lines.h"

namespace weft {

// For each label under `count`, the sum of the integer `term(Node)` over the
// nodes that have it.
template <typename Term>
absl::StatusOr<Buffer<uint64_t>> SumNodesByLabel(
    Engine& engine, const LevelGraph& graph, std::span<const int32_t> labels,
    size_t count, Term term) {
  WEFT_ASSIGN_OR_RETURN(auto sums, NewNodeArray<uint64_t>(engine, count));
  // Each lane looks at every label, which is quick, and adds up its own. That
  // needs no atomics.
  constexpr size_t kMostLanes = 8;
  constexpr uint32_t kLabelsTogether = kOwnLines / sizeof(uint64_t);
  const size_t lanes =
      graph.size() < kRunIndices || !graph.has_resident_nodes()
          ? 1
          : std::bit_floor(std::min(engine.workspace().threads(), kMostLanes));
  WEFT_RETURN_IF_ERROR(ShareOut(
      engine.workspace(), lanes, lanes, [&](size_t /*worker*/, size_t lane) {
        std::vector<uint16_t> own(graph.chunk_nodes());
        return graph.ScanChunks([&](Range numbers, const PackedNodes& nodes) {
          const int32_t* const of_chunk = &labels[numbers.begin];
          size_t size = 0;
          for (size_t i = 0; i < numbers.size(); ++i) {
            own[size] = i;
            size += (of_chunk[i] != kNoCluster) &
                    ((of_chunk[i] / kLabelsTogether & (lanes - 1)) == lane);
          }
          for (size_t i = 0; i < size; ++i) {
            constexpr size_t kAhead = 16;
            __builtin_prefetch(
                &sums[of_chunk[own[std::min(i + kAhead, size - 1)]]], 1);
            sums[of_chunk[own[i]]] += term(nodes[own[i]]);
          }
        });
      }));
  return sums;
}

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_NODE_SUMS_H_
