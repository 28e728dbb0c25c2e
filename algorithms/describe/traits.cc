#include "algorithms/describe/traits.h"

#include <algorithm>
#include <cmath>

#include "algorithms/labels/labels.h"
#include "algorithms/quality/ebmd.h"
#include "engine/levels/fold.h"
#include "engine/pass/slot_parts.h"
#include "engine/tall/best_few.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// `flows` has the weight from each cluster to each, and then that to all. A
// large cluster is near many, so a flow counts by the root of its target's
// size.
std::vector<std::vector<Tie>> NearestClusters(const Matrix& flows) {
  BestFew<Tie> best(flows.rows(), Company::kNearestClusters);
  const Vector sizes = flows.colwise().sum();
  for (int32_t from = 0; from < flows.rows(); ++from) {
    for (int32_t to = 0; to < flows.rows(); ++to) {
      if (from != to && flows(from, to) > 0)
        best.Offer(from, flows(from, to) / std::sqrt(sizes[to]), to,
                   {to, static_cast<float>(flows(from, to) /
                                           flows(from, flows.rows()))});
    }
  }
  return best.Winners();
}

}  // namespace

absl::StatusOr<std::vector<std::vector<Trait>>> FindTraits(Engine& engine,
                                                           Side side,
                                                           const Labels& labels,
                                                           size_t count) {
  WEFT_ASSIGN_OR_RETURN(const Labels first,
                        FirstClusters(engine, labels, count));
  // Each cluster's vertices and edges.
  std::vector<Extent> extents(count);
  WEFT_RETURN_IF_ERROR(SumVerticesByLabel(
      engine, side, first, std::span(extents), [](const VertexRecord& vertex) {
        return Extent{1, vertex.neighbours};
      }));

  // A vertex scores its term in the Kullback-Leibler divergence of the
  // cluster's edges from the graph's. Members with many edges would make every
  // common vertex look frequent, so the larger of the two shares is the
  // baseline.
  std::vector<double> baselines(count);
  std::ranges::transform(extents, baselines.begin(), [&](Extent extent) {
    return std::max(
        static_cast<double>(extent.size) / static_cast<double>(labels.rows()),
        static_cast<double>(extent.volume) /
            static_cast<double>(engine.store().manifest().edges));
  });
  BestFew<Trait> best(count, kListedVertices);
  WEFT_ASSIGN_OR_RETURN(const EdgeLists lists,
                        EdgeLists::Create(engine, Other(side)));
  WEFT_RETURN_IF_ERROR(lists.MapSums(
      first,
      {.k = count, .reweigh = Binary(), .reach = EdgeLists::Reach::kLeading},
      [&](size_t /*slot*/, uint32_t vertex, std::span<const Arc> sums) {
        const double neighbours = TotalWeight(sums);
        for (const auto [cluster, members] : sums) {
          if (cluster == kNoCluster) continue;
          const double lift = members / (neighbours * baselines[cluster]);
          // log(lift) is under lift - 1, so most logarithms can be skipped.
          if (lift > 1 + 1e-6 && best.Admits(cluster, members * (lift - 1)))
            best.Offer(cluster, members * std::log(lift), vertex,
                       {vertex, static_cast<uint32_t>(members),
                        static_cast<uint32_t>(neighbours)});
        }
      }));
  return best.Winners();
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
  // The last column has each cluster's total. The weights add up exactly, in
  // any order.
  SlotParts<Matrix> parts(engine, Matrix::Zero(tied, tied + 1), table.bytes());
  BestFew<uint32_t> best(count, Company::kTypicalMembers);
  const double mean_edges =
      static_cast<double>(engine.store().manifest().edges) /
      static_cast<double>(labels.rows());
  WEFT_RETURN_IF_ERROR(lists.MapSums(
      heads,
      {.k = count,
       .reweigh = ToLevelWeights(engine.store(), weighting),
       .reach = EdgeLists::Reach::kLeading,
       .slots = parts.all().size()},
      [&](size_t slot, size_t vertex, std::span<const Arc> sums, int32_t own,
          uint32_t neighbours) {
        if (!Range{0, count}.contains(own)) return;
        Matrix& flows = parts.all()[slot];
        const double total = TotalWeight(sums);
        double inside = 0;
        for (const auto [cluster, weight] : sums) {
          if (cluster == own) inside = weight;
          if (cluster != kNoCluster && std::max(cluster, own) < tied)
            flows(own, cluster) += weight;
        }
        if (own < tied) flows(own, tied) += total;
        // A share of few edges says little, but over the mean more are no
        // merit.
        const double edges = std::min<double>(neighbours, mean_edges);
        best.Offer(own, inside / total * edges / (edges + mean_edges / 2),
                   vertex, vertex);
      },
      labels, lists.counts()));
  Matrix& flows = parts.all().front();
  for (const Matrix& part : parts.all().subspan(1)) flows += part;
  return Company{best.Winners(), NearestClusters(flows)};
}

absl::StatusOr<VertexLists> FindHeaviest(Engine& engine, Side side,
                                         const Labels& labels, size_t count) {
  BestFew<uint32_t> best(count, kListedVertices);
  WEFT_RETURN_IF_ERROR(VisitVertices(
      engine, side, /*in_order=*/false,
      [&](size_t vertex, const VertexRecord& record, int32_t label) {
        if (Range{0, count}.contains(label))
          best.Offer(label, record.degree, vertex, vertex);
      },
      labels));
  return best.Winners();
}

}  // namespace weft
