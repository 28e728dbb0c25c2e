#include "algorithms/auto/scores.h"

#include <algorithm>

#include "algorithms/labels/labels.h"
#include "engine/lists/tally.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// The sizes, volumes and factors of the clusters, here and in the model.
uint64_t ClusterArrayBytes(size_t k) {
  constexpr uint64_t kArrays = 10;
  return kArrays * k * sizeof(double);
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
  return FitTerms(engine_, side_, labels, k_, reweigh(), neighbours,
                  /*as_rows=*/PrefersDenseProduct(engine_.store(), k_));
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
