// A start for dense, noisy graphs. There a vertex shares too few neighbours
// with any other for moves from singletons to find the communities, but the
// leading singular vectors see them.

#ifndef WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_
#define WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_

#include "algorithms/brim/ascent.h"
#include "algorithms/run/cluster_options.h"

namespace weft {

// More than most such graphs have.
inline constexpr size_t kSpectralStartClusters = 32;

// Runs k-means for that many clusters, and merges them.
absl::StatusOr<Communities> StartFromSpectrum(Engine& engine,
                                              const ClusterOptions& options,
                                              double resolution);

Demand SpectralStartDemand(const Store& store, const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_
