#include "algorithms/describe/traits.h"

#include <algorithm>
#include <cmath>

#include "algorithms/describe/best_few.h"
#include "algorithms/labels/labels.h"
#include "engine/levels/fold.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

template <typename Item>
std::vector<std::vector<Item>> Winners(const std::vector<BestFew<Item>>& best) {
  std::vector<std::vector<Item>> winners(best.size());
  for (size_t c = 0; c < best.size(); ++c) {
    for (const auto& [score, item] : best[c].Sorted())
      winners[c].push_back(item);
  }
  return winners;
}

// `flows` has the weight from each cluster to each, and `totals` that to all. A
// large cluster is near many, so a flow counts by the root of its target's
// size.
std::vector<std::vector<Tie>> NearestClusters(const Matrix& flows,
                                              const Vector& totals) {
  std::vector best(flows.rows(), BestFew<Tie>(Company::kNearestClusters));
  const Vector sizes = flows.colwise().sum();
  for (int32_t from = 0; from < flows.rows(); ++from) {
    for (int32_t to = 0; to < flows.cols(); ++to) {
      if (from != to && flows(from, to) > 0)
        best[from].Offer(
            flows(from, to) / std::sqrt(sizes[to]),
            {to, static_cast<float>(flows(from, to) / totals[from])});
    }
  }
  return Winners(best);
}

}  // namespace

absl::StatusOr<std::vector<std::vector<Trait>>> FindTraits(Engine& engine,
                                                           Side side,
                                                           const Labels& labels,
                                                           size_t count) {
  WEFT_ASSIGN_OR_RETURN(const Labels first,
                        FirstClusters(engine, labels, count));
  // Each cluster's share of the vertices, and of the edges.
  std::vector<double> of_vertices(count);
  std::vector<double> of_edges(count);
  WEFT_RETURN_IF_ERROR(ScanVertices(
      engine, side,
      [&](size_t, const VertexRecord& vertex, int32_t label) {
        if (label == kNoCluster) return;
        of_vertices[label] += 1 / static_cast<double>(labels.rows());
        of_edges[label] += vertex.neighbours /
                           static_cast<double>(engine.store().manifest().edges);
      },
      first));

  // A vertex scores its term in the Kullback-Leibler divergence of the
  // cluster's edges from the graph's. Members with many edges would make every
  // common vertex look frequent, so the larger of the two shares is the
  // baseline.
  std::vector best(count, BestFew<Trait>(kListedVertices));
  WEFT_ASSIGN_OR_RETURN(const EdgeLists lists,
                        EdgeLists::Create(engine, Other(side)));
  WEFT_RETURN_IF_ERROR(lists.VisitWholeSums(
      first, count, Binary(),
      [&](size_t vertex, std::span<const Arc> sums) {
        const double neighbours = TotalWeight(sums);
        for (const auto [cluster, members] : sums) {
          if (cluster == kNoCluster) continue;
          const double lift =
              members /
              (neighbours * std::max(of_vertices[cluster], of_edges[cluster]));
          // log(lift) is under lift - 1, so most logarithms can be skipped.
          if (best[cluster].Admits(members * (lift - 1)) && lift > 1 + 1e-6)
            best[cluster].Offer(
                members * std::log(lift),
                {static_cast<uint32_t>(vertex), static_cast<uint32_t>(members),
                 static_cast<uint32_t>(neighbours)});
        }
      },
      EdgeLists::Reach::kLeading));
  return Winners(best);
}

absl::StatusOr<Company> FindCompany(Engine& engine, Side side,
                                    const Labels& labels, const Labels& across,
                                    size_t count) {
  // A neighbour with one edge only follows the member, so it does not count.
  WEFT_ASSIGN_OR_RETURN(Labels heads,
                        WithoutLeaves(engine, Other(side), across));
  WEFT_ASSIGN_OR_RETURN(heads, FirstClusters(engine, heads, count));
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(const EdgeLists lists, EdgeLists::Create(engine, side));
  const auto tied = Eigen::Index(std::min(count, Company::kMostTiedClusters));
  WEFT_ASSIGN_OR_RETURN(
      const Reservation table,
      Reserve(engine, tied * tied * sizeof(double), "the description"));
  Matrix flows = Matrix::Zero(tied, tied);
  Vector totals = Vector::Zero(tied);
  std::vector best(count, BestFew<uint32_t>(Company::kTypicalMembers));
  const double mean_edges =
      static_cast<double>(engine.store().manifest().edges) /
      static_cast<double>(labels.rows());
  TallReader<int32_t> clusters(labels);
  TallReader<uint32_t> counts(lists.counts());
  WEFT_RETURN_IF_ERROR(lists.VisitWholeSums(
      heads, count, ToLevelWeights(engine.store(), weighting),
      [&](size_t vertex, std::span<const Arc> sums) {
        const int32_t own = clusters.Next();
        // A share of few edges says little, but over the mean more are no
        // merit.
        const double edges = std::min<double>(counts.Next(), mean_edges);
        if (!Range{0, count}.contains(own)) return;
        const double total = TotalWeight(sums);
        double inside = 0;
        for (const auto [cluster, weight] : sums) {
          if (cluster == own) inside = weight;
          if (cluster != kNoCluster && std::max(cluster, own) < tied)
            flows(own, cluster) += weight;
        }
        if (own < tied) totals[own] += total;
        best[own].Offer(inside / total * edges / (edges + mean_edges / 2),
                        vertex);
      },
      EdgeLists::Reach::kLeading));
  for (const absl::Status& status : {clusters.status(), counts.status()})
    WEFT_RETURN_IF_ERROR(status);
  return Company{Winners(best), NearestClusters(flows, totals)};
}

absl::StatusOr<VertexLists> FindHeaviest(Engine& engine, Side side,
                                         const Labels& labels, size_t count) {
  std::vector best(count, BestFew<uint32_t>(kListedVertices));
  WEFT_RETURN_IF_ERROR(ScanVertices(
      engine, side,
      [&](size_t vertex, const VertexRecord& record, int32_t label) {
        if (Range{0, count}.contains(label))
          best[label].Offer(record.degree, vertex);
      },
      labels));
  return Winners(best);
}

}  // namespace weft
