#include "algorithms/quality/fit.h"

#include <numeric>

#include "algorithms/labels.h"
#include "algorithms/likelihood.h"
#include "algorithms/quality/structure.h"
#include "engine/reweigh.h"

namespace weft {

absl::StatusOr<double> LikelihoodFit(Engine& engine,
                                     const ClusterOptions& options,
                                     const Clustering& clustering) {
  const Labels& labels = clustering.labels[options.side];
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(
      const auto tally,
      NeighbourLabels::Tally(engine, options.side, labels, clustering.k,
                             ReweighBy(weighting)));
  WEFT_ASSIGN_OR_RETURN(const std::vector<double> volumes,
                        tally.Volumes(engine));
  WEFT_ASSIGN_OR_RETURN(const auto sizes,
                        ClusterSizes(engine, labels, clustering.k));
  WEFT_ASSIGN_OR_RETURN(const auto neighbours,
                        NeighbourCounts(engine, Other(options.side)));
  const double total = std::reduce(volumes.begin(), volumes.end());
  const EdgeLikelihood likelihood(volumes, total, sizes);
  double sum = 0;
  WEFT_RETURN_IF_ERROR(tally.Scan(
      engine,
      [&](size_t, std::span<const Arc> weights, uint32_t edges) {
        double degree = 0;
        for (const Arc arc : weights) degree += arc.weight;
        for (const auto [cluster, weight] : weights)
          sum += weight * likelihood.Inside(cluster, weight / degree, edges);
      },
      neighbours));
  return total > 0 ? sum / total - EdgeLikelihood::OfBackground() : 0;
}

absl::StatusOr<double> ModularityFit(Engine& engine,
                                     const Clustering& clustering,
                                     double resolution) {
  WEFT_ASSIGN_OR_RETURN(
      const Structure structure,
      MeasureStructure(engine, clustering.labels, clustering.k));
  return structure.modularity - (resolution - 1) * structure.by_chance;
}

}  // namespace weft
