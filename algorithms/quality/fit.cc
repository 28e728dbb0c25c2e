#include "algorithms/quality/fit.h"

#include <numeric>

#include "algorithms/labels/likelihood.h"
#include "algorithms/quality/structure.h"
#include "engine/pass/reweigh.h"

namespace weft {

absl::StatusOr<ClusterLikelihoods> LikelihoodByCluster(Engine& engine,
                                                       Side side,
                                                       const Labels& labels,
                                                       size_t k) {
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(
      const auto tally,
      NeighbourLabels::Tally(engine, side, labels, k, ReweighBy(weighting)));
  WEFT_ASSIGN_OR_RETURN(const EdgeLikelihood likelihood,
                        EdgeLikelihood::Of(engine, tally, labels));
  WEFT_ASSIGN_OR_RETURN(const auto neighbours,
                        NeighbourCounts(engine, Other(side)));
  ClusterLikelihoods sums = {std::vector<double>(k)};
  struct Part {
    LabelSums<double> scores;
    double weight = 0;
  };
  WEFT_RETURN_IF_ERROR(tally.Reduce(
      engine, Part{LabelSums<double>(k)},
      [&](Part& part, std::span<const Arc> weights, uint32_t edges) {
        const double degree = TotalWeight(weights);
        part.weight += degree;
        for (const auto [cluster, weight] : weights)
          part.scores[cluster] +=
              weight * likelihood.Inside(cluster, weight / degree, edges);
      },
      [&](Part& part) {
        part.scores.MoveTo(sums.scores);
        sums.weight += part.weight;
      },
      neighbours));
  return sums;
}

absl::StatusOr<double> LikelihoodOf(Engine& engine, Side side,
                                    const Labels& labels, size_t k) {
  WEFT_ASSIGN_OR_RETURN(const ClusterLikelihoods sums,
                        LikelihoodByCluster(engine, side, labels, k));
  if (sums.weight == 0) return 0;
  return std::reduce(sums.scores.begin(), sums.scores.end()) / sums.weight -
         EdgeLikelihood::OfBackground();
}

absl::StatusOr<double> LikelihoodFit(Engine& engine,
                                     const ClusterOptions& options,
                                     const Clustering& clustering) {
  return LikelihoodOf(engine, options.side, clustering.labels[options.side],
                      clustering.k);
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
