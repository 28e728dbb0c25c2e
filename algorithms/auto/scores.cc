#include "algorithms/auto/scores.h"

#include <algorithm>
#include <numeric>

#include "algorithms/labels/labels.h"
#include "algorithms/labels/likelihood.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// The sizes, volumes and factors of the clusters, here and in the model.
uint64_t ClusterArrayBytes(size_t k) {
  constexpr uint64_t kArrays = 10;
  return kArrays * k * sizeof(double);
}

uint16_t InUnits(float term) {
  return static_cast<uint16_t>(
      std::min<float>(term * kTermScale + 0.5F, UINT16_MAX));
}

absl::StatusOr<TallMatrix> RowsOfTerms(Engine& engine,
                                       const TallMatrix& weights,
                                       const TallVector<uint32_t>& neighbours,
                                       const EdgeLikelihood& likelihood) {
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix rows,
      TallMatrix::Create(engine, weights.rows(), 2 * weights.columns()));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t, std::span<float> row, std::span<const float> weight,
          uint32_t edges) {
        const double degree = std::reduce(weight.begin(), weight.end(), 0.0);
        for (size_t c = 0; c < weight.size(); ++c) {
          if (weight[c] != 0)
            likelihood.SetTerms(c, weight[c] / degree, edges, row, c);
        }
      },
      rows, weights, neighbours));
  return rows;
}

absl::StatusOr<TermLists> ListsOfTerms(Engine& engine,
                                       const NeighbourLabels& tally, size_t k,
                                       const TallVector<uint32_t>& neighbours,
                                       const EdgeLikelihood& likelihood) {
  uint64_t most = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, uint32_t edges) { most += std::min<size_t>(edges, k); },
      neighbours));
  TermLists lists = {.k = k};
  WEFT_ASSIGN_OR_RETURN(
      lists.counts, TallVector<uint32_t>::Create(engine, neighbours.rows()));
  WEFT_ASSIGN_OR_RETURN(lists.terms, TallVector<Term>::Create(engine, most));
  TallWriter<Term> writer(lists.terms);
  WEFT_RETURN_IF_ERROR(tally.Scan(
      engine,
      [&](size_t, std::span<const Arc> weights, uint32_t& count,
          uint32_t edges) {
        const double degree = TotalWeight(weights);
        for (const auto [cluster, weight] : weights) {
          const double share = weight / degree;
          writer.Append({cluster, InUnits(likelihood.Outside(cluster, share)),
                         InUnits(likelihood.Inside(cluster, share, edges))});
        }
        count = weights.size();
      },
      lists.counts, neighbours));
  WEFT_RETURN_IF_ERROR(writer.Finish());
  return lists;
}

}  // namespace

absl::StatusOr<ClusterScorer> ClusterScorer::Create(Engine& engine, Side side,
                                                    size_t k) {
  ClusterScorer scorer(engine, side, k);
  WEFT_ASSIGN_OR_RETURN(
      scorer.per_cluster_,
      Reserve(engine, ClusterArrayBytes(k), Counted(k, "cluster")));
  WEFT_ASSIGN_OR_RETURN(scorer.weighting_, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(scorer.neighbours_,
                        NeighbourCounts(engine, Other(side)));
  if (!PrefersDenseProduct(engine.store(), k)) {
    WEFT_ASSIGN_OR_RETURN(scorer.by_lists_,
                          TermScorer::Create(engine, side, scorer.reweigh()));
  }
  return scorer;
}

Demand ClusterScorer::DemandFor(const Store& store, Side side, size_t k,
                                size_t rounds) {
  const Demand tally = NeighbourLabels::DemandFor(store, k);
  const Demand scores =
      PrefersDenseProduct(store, k)
          ? Demand{.width = 2 * k,
                   .tall_bytes = TallMatrix::BytesFor(store.vertices(), 2 * k)}
          : TermScorer::DemandFor(store, side, k);
  Demand demand = Beside(tally, scores);
  demand.passes = 2 * rounds + 1;
  demand.reserved_bytes += ClusterArrayBytes(k);
  return demand;
}

absl::StatusOr<EdgeTerms> ClusterScorer::Fit(
    const Labels& labels, const TallVector<uint32_t>& neighbours) const {
  WEFT_ASSIGN_OR_RETURN(
      const auto tally,
      NeighbourLabels::Tally(engine_, side_, labels, k_, reweigh()));
  WEFT_ASSIGN_OR_RETURN(const EdgeLikelihood likelihood,
                        EdgeLikelihood::Of(engine_, tally, labels));
  EdgeTerms terms;
  if (PrefersDenseProduct(engine_.store(), k_)) {
    WEFT_ASSIGN_OR_RETURN(terms.rows, RowsOfTerms(engine_, tally.matrix(),
                                                  neighbours, likelihood));
  } else {
    WEFT_ASSIGN_OR_RETURN(
        terms.lists, ListsOfTerms(engine_, tally, k_, neighbours, likelihood));
  }
  return terms;
}

absl::StatusOr<TallVector<Favourite>> ClusterScorer::BestClusters(
    const EdgeTerms& terms, const Labels& labels, float inertia) const {
  if (!PrefersDenseProduct(engine_.store(), k_)) {
    WEFT_ASSIGN_OR_RETURN(
        auto favourites,
        by_lists_.BestClusters(engine_, terms.lists, labels, inertia));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine_, [](size_t, Favourite& best) { best.score /= kTermScale; },
        favourites));
    return favourites;
  }
  WEFT_ASSIGN_OR_RETURN(
      const TallMatrix scores,
      Multiply(engine_, {.reweigh = reweigh()}, side_, terms.rows));
  return MapToVector(
      engine_,
      [&](std::span<const float> score, int32_t own) {
        Favourite best = {
            own, own == kNoCluster ? 0 : (1 + inertia) * score[k_ + own]};
        for (int32_t c = 0; c < static_cast<int32_t>(k_); ++c) {
          if (c != own && score[c] > best.score) best = {c, score[c]};
        }
        return best;
      },
      scores, labels);
}

absl::StatusOr<Model> ClusterScorer::ModelOf(EdgeTerms terms) const {
  if (!PrefersDenseProduct(engine_.store(), k_))
    return ModelOfTerms(std::move(terms.lists), weighting_);
  WEFT_ASSIGN_OR_RETURN(TallMatrix outside,
                        LeadingColumns(engine_, terms.rows, k_));
  return ModelOfScores(std::move(outside), weighting_);
}

}  // namespace weft
