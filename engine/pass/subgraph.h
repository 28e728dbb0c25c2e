// The edges of some vertices, as a graph of its own in scratch space.

#ifndef WEFT_ENGINE_PASS_SUBGRAPH_H_
#define WEFT_ENGINE_PASS_SUBGRAPH_H_

#include "engine/tall/tall.h"

namespace weft {

// The graph of the vertices of `side` that are not kNoCluster in `kept`, of
// which there is one at least, and their neighbours. A vertex's id there is its
// number here plus 1. One pass.
absl::StatusOr<Store> StoreOfSubgraph(Engine& engine, Side side,
                                      const Labels& kept);

// Takes `labels` from the vertices of `side` in a StoreOfSubgraph() to those of
// the engine's graph. The others get kNoCluster.
absl::StatusOr<Labels> FromSubgraph(Engine& engine, const Store& subgraph,
                                    Side side, const Labels& labels);

// What StoreOfSubgraph() needs of Demand::tall_bytes, to copy so many edges.
uint64_t SubgraphTallBytes(uint64_t edges);

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_SUBGRAPH_H_
