// A start for dense, noisy graphs. There a vertex shares too few neighbours
// with any other for moves from singletons to find the communities, but the
// leading singular vectors see them.

#ifndef WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_
#define WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_

#include "algorithms/brim/ascent.h"
#include "algorithms/run/cluster_options.h"

namespace weft {

// Runs k-means for more clusters than most such graphs have, and merges them.
absl::StatusOr<Communities> StartFromSpectrum(Engine& engine,
                                              const ClusterOptions& options,
                                              double resolution);

// Whether vertices with few neighbours hold so much of the graph that they may
// have communities of their own. The leading singular vectors do not see those.
absl::StatusOr<bool> HasSparseFringe(Engine& engine);

// Whether the start shows a graph with a few communities that are all noisy,
// which moves from singletons would not improve on.
bool ShowsFewNoisyCommunities(const Communities& start);

Demand SpectralStartDemand(const Store& store, const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_SPECTRAL_START_H_
