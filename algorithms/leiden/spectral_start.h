// A start for dense, noisy graphs. There a vertex shares too few neighbours
// with any other for moves from singletons to find the communities, but the
// leading singular vectors see them.

#ifndef WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_
#define WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_

#include "algorithms/brim/ascent.h"
#include "algorithms/run/cluster_options.h"

namespace weft {

// Whether to start from the singular vectors too, because moves from singletons
// may stall.
inline bool TriesSpectrum(const Regime& regime) {
  return regime.is_small ? regime.is_dense : regime.is_very_dense;
}

// The clusters that the start begins with. Most noisy graphs have fewer
// communities.
inline constexpr size_t kSpectralStartClusters = 32;

// Runs k-means for that many clusters, and merges them.
absl::StatusOr<Communities> StartFromSpectrum(Engine& engine,
                                              const ClusterOptions& options,
                                              double resolution);

// The demand of Leiden's cycles on so many `nodes`, after this start if it is
// tried.
Demand CyclesDemand(const Store& store, const ClusterOptions& options,
                    uint64_t nodes, bool tries_spectrum);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_
