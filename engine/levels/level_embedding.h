// The spectral embedding of a coarse graph.

#ifndef WEFT_ENGINE_LEVELS_LEVEL_EMBEDDING_H_
#define WEFT_ENGINE_LEVELS_LEVEL_EMBEDDING_H_

#include <cstddef>
#include <cstdint>

#include "engine/levels/level_sweep.h"
#include "engine/spectral/chebyshev.h"

namespace weft {

// The leading eigenpairs of D^-1/2 W D^-1/2, where W holds the weights between
// the nodes and D their sums, each raised by a tenth of the mean (Qin and Rohe
// 2013). The weight inside a node does not count: it would draw the vectors
// onto single, tight nodes. A node without arcs has an eigenvalue of 1.
absl::StatusOr<TallEigenpairs> EmbedLevel(LevelWorkers& workers,
                                          const LevelGraph& graph,
                                          FilterOptions options, uint64_t seed);

// For a graph of up to so many nodes.
Demand EmbedLevelDemand(uint64_t nodes, size_t rank);

}  // namespace weft

#endif  // WEFT_ENGINE_LEVELS_LEVEL_EMBEDDING_H_
