// Communities of a dense graph, without a copy of its edges: starts on a
// sample, and moves on the store.

#ifndef WEFT_ALGORITHMS_LEIDEN_SAMPLE_START_H_
#define WEFT_ALGORITHMS_LEIDEN_SAMPLE_START_H_

#include "algorithms/leiden/side_moves.h"
#include "algorithms/run/cluster_options.h"
#include "algorithms/sample/sampling.h"

namespace weft {

// The sample of the store's rows that shows the communities at `resolution`. It
// is the whole graph if that is sparse, or not much larger.
absl::StatusOr<Sampling> SizeCommunitySample(const Store& store,
                                             double resolution);

// Takes a start from singletons and a spectral one from the sample to the whole
// graph. The vertices that both put together are *core groups* (Ovelgoenne and
// Geyer-Schulz 2013), and the result is what Leiden makes of those. A vertex
// that the sample does not reach has kNoCluster.
absl::StatusOr<VertexPartition> StartFromSample(Engine& engine,
                                                const ClusterOptions& options,
                                                const Sampling& sampling,
                                                const SideMover& mover);

Demand SampleStartDemand(const Store& store, const ClusterOptions& options,
                         const Sampling& sampling);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_SAMPLE_START_H_
