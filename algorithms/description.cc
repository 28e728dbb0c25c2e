#include "algorithms/profile.h"

#include <cmath>

#include "algorithms/best_few.h"
#include "algorithms/labels.h"
#include "algorithms/quality/structure.h"
#include "engine/dense.h"
#include "engine/rows.h"

namespace weft {
namespace {

constexpr size_t kTypicalVertices = 10;
constexpr size_t kMostDescribedClusters = 1000;

int32_t MostOverRepresented(std::span<const float> weights,
                            const Vector& volumes) {
  int32_t best = kNoCluster;
  double largest = 0;
  for (int32_t c = 0; c < volumes.size(); ++c) {
    if (weights[c] <= largest * volumes[c]) continue;
    largest = weights[c] / volumes[c];
    best = c;
  }
  return best;
}

std::vector<std::vector<uint32_t>> Winners(
    const std::vector<BestFew<uint32_t>>& best) {
  std::vector<std::vector<uint32_t>> winners(best.size());
  for (size_t c = 0; c < best.size(); ++c) {
    for (const auto& [score, vertex] : best[c].Sorted())
      winners[c].push_back(vertex);
  }
  return winners;
}

// A vertex's score is its term in the divergence of the cluster from the whole
// graph.
absl::StatusOr<std::vector<std::vector<uint32_t>>> FindTypical(
    Engine& engine, const TallMatrix& weights, const Vector& volumes,
    const TallVector<double>& degrees) {
  const double total = engine.store().manifest().total_weight;
  std::vector best(volumes.size(), BestFew<uint32_t>(kTypicalVertices));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t vertex, std::span<const float> row, double degree) {
        for (Eigen::Index c = 0; c < volumes.size(); ++c) {
          const double share = row[c] / volumes[c];
          const double lift = share * total / degree;
          if (lift > 1 && best[c].Admits(share * (lift - 1)))
            best[c].Offer(share * std::log(lift), vertex);
        }
      },
      weights, degrees));
  return Winners(best);
}

// The members of each cluster that have the most weight.
absl::StatusOr<std::vector<std::vector<uint32_t>>> FindHeaviest(
    Engine& engine, Side side, const Labels& labels, size_t k) {
  WEFT_ASSIGN_OR_RETURN(const auto degrees, Degrees(engine, side));
  std::vector best(std::min(k, kMostDescribedClusters),
                   BestFew<uint32_t>(kTypicalVertices));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t vertex, int32_t label, double degree) {
        if (label != kNoCluster && label < std::ssize(best))
          best[label].Offer(degree, vertex);
      },
      labels, degrees));
  return Winners(best);
}

}  // namespace

absl::Status SparseProfile(Engine& engine, Clustering& clustering) {
  engine.BeginPhase("profile", 1);
  for (const Side side : kSides) {
    const Labels& labels = clustering.labels[side];
    WEFT_ASSIGN_OR_RETURN(clustering.sizes[side],
                          ClusterSizes(engine, labels, clustering.k));
    WEFT_ASSIGN_OR_RETURN(clustering.typical[side],
                          FindHeaviest(engine, side, labels, clustering.k));
  }
  WEFT_ASSIGN_OR_RETURN(
      const Structure structure,
      MeasureStructure(engine, clustering.labels, clustering.k));
  clustering.modularity = structure.modularity;
  clustering.ebmd = structure.ebmd;
  return absl::OkStatus();
}

absl::Status Profile(Engine& engine, Side side, Clustering& clustering) {
  engine.BeginPhase("profile", 1);
  const Side other = Other(side);
  WEFT_ASSIGN_OR_RETURN(
      const TallMatrix weights,
      WeightsByCluster(engine, side, clustering.labels[side], clustering.k));
  WEFT_ASSIGN_OR_RETURN(const Vector volumes, ColumnSums(engine, weights));
  WEFT_ASSIGN_OR_RETURN(const auto degrees, Degrees(engine, other));
  WEFT_ASSIGN_OR_RETURN(clustering.typical[other],
                        FindTypical(engine, weights, volumes, degrees));
  WEFT_ASSIGN_OR_RETURN(
      clustering.typical[side],
      FindHeaviest(engine, side, clustering.labels[side], clustering.k));
  WEFT_ASSIGN_OR_RETURN(
      clustering.sizes[side],
      ClusterSizes(engine, clustering.labels[side], clustering.k));
  if (clustering.memberships.rows() > 0) {
    WEFT_ASSIGN_OR_RETURN(const Vector members,
                          ColumnSums(engine, clustering.memberships));
    clustering.sizes[other].assign(members.begin(), members.end());
    return absl::OkStatus();
  }

  if (clustering.labels[other].rows() == 0) {
    WEFT_ASSIGN_OR_RETURN(clustering.labels[other],
                          MapToVector(
                              engine,
                              [&](std::span<const float> row) {
                                return MostOverRepresented(row, volumes);
                              },
                              weights));
  }
  WEFT_ASSIGN_OR_RETURN(
      clustering.sizes[other],
      ClusterSizes(engine, clustering.labels[other], clustering.k));
  // Barber (2007): the weight inside the clusters, less what chance would put
  // there.
  const double total = engine.store().manifest().total_weight;
  double& modularity = clustering.modularity.emplace();
  return ScanRows(
      engine,
      [&](size_t, std::span<const float> row, double degree, int32_t label) {
        if (label != kNoCluster)
          modularity += (row[label] - degree * volumes[label] / total) / total;
      },
      weights, degrees, std::as_const(clustering.labels[other]));
}

}  // namespace weft
