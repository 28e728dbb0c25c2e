// How well a vertex's neighbours fit those of a cluster.
//
// A vertex's score for cluster c is the sum over its edges of w log(0.7 theta +
// 0.3 background). Here w is the damped weight, theta the neighbour's share of
// c's weight, and background its share of all weight. For the vertex's own
// cluster, theta leaves out the vertex's edge; or a rare neighbour would hold
// every vertex where it is.

#ifndef WEFT_ALGORITHMS_LABELS_LIKELIHOOD_H_
#define WEFT_ALGORITHMS_LABELS_LIKELIHOOD_H_

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/lists/tally.h"

namespace weft {

// What one edge adds to a score, per unit of weight. log(0.3 background) is the
// same for every cluster, and is dropped.
//
// `share` is the part of the neighbour's weight that goes to the cluster.
class EdgeLikelihood {
 public:
  // Each cluster's weight and number of vertices.
  EdgeLikelihood(std::span<const double> volumes, double total_volume,
                 const std::vector<uint64_t>& sizes);
  // `tally` is that of `labels`.
  static absl::StatusOr<EdgeLikelihood> Of(Engine& engine,
                                           const NeighbourLabels& tally,
                                           const Labels& labels);

  // For a cluster whose neighbours are like the whole graph's.
  static double OfBackground() { return -std::log(1 - kClusterShare); }

  // For a vertex that is not in the cluster.
  float Outside(size_t cluster, double share) const {
    return std::log(static_cast<float>(1 + outside_[cluster] * share));
  }

  // For a member. Its edge is taken to have the mean weight of the neighbour's
  // `edges`, which makes scoring all vertices one product with the graph.
  float Inside(size_t cluster, double share, uint32_t edges) const {
    return std::log(static_cast<float>(
        1 + inside_[cluster] * std::max(0.0, share - 1.0 / edges)));
  }

  // A row of terms has Outside() for each cluster, and then Inside(). This
  // sets both for one.
  void SetTerms(size_t cluster, double share, uint32_t edges,
                std::span<float> row) const {
    row[cluster] = Outside(cluster, share);
    row[row.size() / 2 + cluster] = Inside(cluster, share, edges);
  }

 private:
  static constexpr double kClusterShare = 0.7;

  std::vector<double> outside_;
  std::vector<double> inside_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LABELS_LIKELIHOOD_H_
