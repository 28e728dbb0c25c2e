// Scores by which two clusterings of one graph are compared. Each takes a pass.

#ifndef WEFT_ALGORITHMS_QUALITY_FIT_H_
#define WEFT_ALGORITHMS_QUALITY_FIT_H_

#include "algorithms/run/method.h"

namespace weft {

// Under algorithms/labels/likelihood.h.
struct ClusterLikelihoods {
  std::vector<double> scores;  // The sum of each cluster's members' scores.
  double weight = 0;           // Of all their edges.
};
absl::StatusOr<ClusterLikelihoods> LikelihoodByCluster(Engine& engine,
                                                       Side side,
                                                       const Labels& labels,
                                                       size_t k);

// The mean score of an edge under algorithms/labels/likelihood.h, less that
// with no clusters. Only clusterings with the same k compare fairly.
absl::StatusOr<double> LikelihoodOf(Engine& engine, Side side,
                                    const Labels& labels, size_t k);
absl::StatusOr<double> LikelihoodFit(Engine& engine,
                                     const ClusterOptions& options,
                                     const Clustering& clustering);

// Barber's modularity. The clustering labels both sides.
absl::StatusOr<double> ModularityFit(Engine& engine,
                                     const Clustering& clustering,
                                     double resolution);

// For a method that makes k clusters of one side. Months of refinement raise
// the likelihood by a few percent and find the classes no better. So after a
// turnover, the fresh clustering wins unless it scores 5% lower.
inline constexpr Continuation kByLikelihood = {.fit = LikelihoodFit,
                                               .lead_after_small_drift = 0.05,
                                               .lead_after_large_drift = 0.01,
                                               .lead_after_turnover = -0.05};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_QUALITY_FIT_H_
