#include "algorithms/labels/likelihood.h"

#include <numeric>

#include "algorithms/labels/labels.h"

namespace weft {

EdgeLikelihood::EdgeLikelihood(std::span<const double> volumes,
                               double total_volume,
                               const std::vector<uint64_t>& sizes) {
  const double odds = kClusterShare / (1 - kClusterShare) * total_volume;
  for (size_t c = 0; c < sizes.size(); ++c) {
    const auto size = static_cast<double>(sizes[c]);
    outside_.push_back(size > 0 ? odds / volumes[c] : 0);
    inside_.push_back(size > 1 ? outside_[c] * size / (size - 1) : 0);
  }
}

absl::StatusOr<EdgeLikelihood> EdgeLikelihood::Of(Engine& engine,
                                                  const NeighbourLabels& tally,
                                                  const Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const std::vector<double> volumes,
                        tally.Volumes(engine));
  WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes,
                        ClusterSizes(engine, labels, volumes.size()));
  return EdgeLikelihood(volumes, std::reduce(volumes.begin(), volumes.end()),
                        sizes);
}

}  // namespace weft
