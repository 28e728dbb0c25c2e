#include "algorithms/profile.h"

#include <cmath>

#include "algorithms/best_few.h"
#include "algorithms/labels.h"
#include "engine/rows.h"

namespace weft {
namespace {

constexpr size_t kTypicalVertices = 10;

int32_t MostOverRepresented(std::span<const float> weights,
                            const std::vector<double>& volumes) {
  int32_t best = kNoCluster;
  double largest = 0;
  for (size_t c = 0; c < weights.size(); ++c) {
    if (weights[c] <= largest * volumes[c]) continue;
    largest = weights[c] / volumes[c];
    best = static_cast<int32_t>(c);
  }
  return best;
}

}  // namespace

absl::Status Profile(Engine& engine, Side side, Clustering& clustering) {
  engine.BeginPhase("profile", 1);
  const size_t k = clustering.k;
  const Side other = Other(side);
  const double total = engine.store().manifest().total_weight;
  WEFT_ASSIGN_OR_RETURN(
      const TallMatrix weights,
      WeightsByCluster(engine, side, clustering.labels[side], k));
  std::vector<double> volumes(k);
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> row) {
        for (size_t c = 0; c < k; ++c) volumes[c] += row[c];
      },
      weights));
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
      const auto degrees,
      MapVertices(engine, other,
                  [](const VertexRecord& vertex) { return vertex.degree; }));
  std::vector typical(k, BestFew<uint32_t>(kTypicalVertices));
  double modularity = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t vertex, std::span<const float> row, double degree,
          int32_t label) {
        // Barber (2007): the weight inside the clusters, less what chance would
        // put there.
        if (label != kNoCluster)
          modularity += (row[label] - degree * volumes[label] / total) / total;
        for (size_t c = 0; c < k; ++c) {
          // The vertex's term in the divergence of the cluster from the whole
          // graph.
          const double share = row[c] / volumes[c];
          const double lift = share * total / degree;
          if (lift > 1 && typical[c].Admits(share * (lift - 1)))
            typical[c].Offer(share * std::log(lift), vertex);
        }
      },
      weights, degrees, std::as_const(clustering.labels[other])));

  clustering.modularity = modularity;
  clustering.typical.assign(k, {});
  for (size_t c = 0; c < k; ++c) {
    for (const auto& [score, vertex] : typical[c].Sorted())
      clustering.typical[c].push_back({vertex, score});
  }
  for (const Side each : kSides) {
    WEFT_ASSIGN_OR_RETURN(clustering.sizes[each],
                          ClusterSizes(engine, clustering.labels[each], k));
  }
  return absl::OkStatus();
}

}  // namespace weft
