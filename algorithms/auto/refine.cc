#include "algorithms/auto/refine.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "algorithms/labels.h"
#include "algorithms/likelihood.h"
#include "engine/checkpoints.h"
#include "engine/dense.h"
#include "engine/reweigh.h"
#include "engine/rows.h"

namespace weft {
namespace {

// What an edge to each vertex of the other side adds to a cluster's score.
class EdgeTerms {
 public:
  // `weights` are the WeightsByCluster() of `labels`, and must outlive this.
  static absl::StatusOr<EdgeTerms> Of(Engine& engine, const Labels& labels,
                                      const TallMatrix& weights) {
    const size_t k = weights.columns();
    WEFT_ASSIGN_OR_RETURN(const Vector volumes, ColumnSums(engine, weights));
    WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes,
                          ClusterSizes(engine, labels, k));
    WEFT_ASSIGN_OR_RETURN(auto degrees, MapToVector(
                                            engine,
                                            [](std::span<const float> weight) {
                                              return std::accumulate(
                                                  weight.begin(), weight.end(),
                                                  0.0);
                                            },
                                            weights));
    return EdgeTerms{engine, weights, std::move(degrees),
                     EdgeLikelihood({volumes.data(), k}, volumes.sum(), sizes)};
  }

  // For a vertex in no cluster. These are the model.
  absl::StatusOr<TallMatrix> Outside() const {
    WEFT_ASSIGN_OR_RETURN(
        TallMatrix terms,
        TallMatrix::Create(engine, weights.rows(), weights.columns()));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t, std::span<float> term, std::span<const float> weight,
            double degree) {
          for (size_t c = 0; c < weight.size(); ++c) {
            if (weight[c] != 0)
              term[c] = likelihood.Outside(c, weight[c] / degree);
          }
        },
        terms, weights, degrees));
    return terms;
  }

  // For a vertex outside each of `clusters`, and then for one inside.
  absl::StatusOr<TallMatrix> OutsideAndInside(
      Range clusters, const TallVector<uint32_t>& neighbours) const {
    WEFT_ASSIGN_OR_RETURN(
        TallMatrix terms,
        TallMatrix::Create(engine, weights.rows(), 2 * clusters.size()));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t, std::span<float> term, std::span<const float> weight,
            double degree, uint32_t count) {
          for (size_t c = clusters.begin; c < clusters.end; ++c) {
            if (weight[c] != 0)
              likelihood.SetTerms(c, weight[c] / degree, count, term,
                                  c - clusters.begin);
          }
        },
        terms, weights, degrees, neighbours));
    return terms;
  }

  Engine& engine;
  const TallMatrix& weights;
  TallVector<double> degrees;
  EdgeLikelihood likelihood;
};

// The cluster with each member's highest score. Its own wins a tie, and
// otherwise the first.
absl::StatusOr<Labels> BestClusters(Engine& engine, const ScaledGraph& graph,
                                    Side side, const EdgeTerms& terms,
                                    const TallVector<uint32_t>& neighbours,
                                    const Labels& members, const Labels& labels,
                                    float inertia) {
  const size_t k = terms.weights.columns();
  WEFT_ASSIGN_OR_RETURN(Labels best, CopyLabels(engine, members));
  // Scores are not negative, so the highest may start at 0.
  WEFT_ASSIGN_OR_RETURN(auto highest,
                        TallVector<float>::Create(engine, labels.rows()));
  for (size_t first = 0; first < k; first += kClustersPerScoring) {
    const Range clusters = Slice(first, kClustersPerScoring, k);
    WEFT_ASSIGN_OR_RETURN(TallMatrix sums,
                          terms.OutsideAndInside(clusters, neighbours));
    WEFT_ASSIGN_OR_RETURN(sums, Multiply(engine, graph, side, sums));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t, int32_t& cluster, float& high, std::span<const float> sum,
            int32_t own) {
          if (cluster == kNoCluster) return;
          std::array<float, kClustersPerScoring> room{};
          const std::span scores(room.data(), clusters.size());
          std::ranges::copy(sum.first(scores.size()), scores.begin());
          const size_t place = own - first;
          const bool has_own = place < scores.size();
          if (has_own)
            scores[place] = (1 + inertia) * sum[scores.size() + place];
          float top = high;
          for (const float score : scores) top = std::max(top, score);
          if (has_own && scores[place] == top) {
            cluster = own;
          } else if (top > high) {
            cluster = static_cast<int32_t>(
                first + (std::ranges::find(scores, top) - scores.begin()));
          }
          high = top;
        },
        best, highest, std::as_const(sums), labels));
  }
  return best;
}

absl::StatusOr<Model> ModelOfWeights(Engine& engine, const Labels& labels,
                                     const TallMatrix& weights,
                                     Weighting weighting) {
  WEFT_ASSIGN_OR_RETURN(const EdgeTerms terms,
                        EdgeTerms::Of(engine, labels, weights));
  WEFT_ASSIGN_OR_RETURN(TallMatrix outside, terms.Outside());
  return ModelOfScores(std::move(outside), weighting);
}

// A cluster that would be empty keeps its members. Returns how many vertices
// move.
absl::StatusOr<uint64_t> KeepEveryCluster(Engine& engine, size_t k,
                                          const Labels& before, Labels& after) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes,
                          ClusterSizes(engine, after, k));
    uint64_t moved = 0;
    uint64_t kept = 0;
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t from, int32_t& to) {
          if (from == to || from == kNoCluster) return;
          ++(sizes[from] == 0 ? kept : moved);
          if (sizes[from] == 0) to = from;
        },
        before, after));
    if (kept == 0) return moved;
  }
}

}  // namespace

absl::StatusOr<Model> Refine(Engine& engine, Side side, size_t k,
                             const Labels& members, Refinement refinement,
                             Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  const ScaledGraph graph = {.reweigh = ReweighBy(weighting)};
  WEFT_ASSIGN_OR_RETURN(const auto neighbours,
                        NeighbourCounts(engine, Other(side)));
  // The labels before the last round, and their weights.
  Labels tallied;
  TallMatrix weights;
  const auto reassign = [&](size_t round) -> absl::StatusOr<bool> {
    if (round == 0) {
      WEFT_ASSIGN_OR_RETURN(weights,
                            WeightsByCluster(engine, side, labels, k, graph));
    } else {
      WEFT_RETURN_IF_ERROR(UpdateWeightsByCluster(engine, side, tallied, labels,
                                                  graph.reweigh, weights));
    }
    tallied = std::move(labels);
    WEFT_ASSIGN_OR_RETURN(const EdgeTerms terms,
                          EdgeTerms::Of(engine, tallied, weights));
    WEFT_ASSIGN_OR_RETURN(
        labels, BestClusters(engine, graph, side, terms, neighbours, members,
                             tallied, refinement.inertia));
    WEFT_ASSIGN_OR_RETURN(const uint64_t moved,
                          KeepEveryCluster(engine, k, tallied, labels));

    return static_cast<double>(moved) >
               refinement.tolerance * static_cast<double>(labels.rows()) &&
           round + 1 < kMostRefinements;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, reassign, labels, tallied, weights));
  return ModelOfWeights(engine, tallied, weights, weighting);
}

absl::StatusOr<Model> ModelOfLikelihood(Engine& engine, Side side, size_t k,
                                        const Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix weights,
                        WeightsByCluster(engine, side, labels, k,
                                         {.reweigh = ReweighBy(weighting)}));
  return ModelOfWeights(engine, labels, weights, weighting);
}

size_t RefinementPasses(size_t k) {
  return 1 + CeilDiv(k, kClustersPerScoring);
}

Demand RefinementDemand(const Store& store, size_t k, size_t rounds) {
  return {.width = std::max(k, 2 * std::min(k, kClustersPerScoring)),
          .tall_bytes = store.vertices() * (3 * k + 4) * sizeof(float),
          .passes = RefinementPasses(k) * rounds};
}

}  // namespace weft
