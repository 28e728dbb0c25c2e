// Each vertex's best cluster by the score of algorithms/labels/likelihood.h,
// exactly, for any k.
//
// With few clusters on a dense graph, the scores are one dense product.
// Otherwise an edge adds only to the clusters in which its other end has a
// neighbour.

#ifndef WEFT_ALGORITHMS_AUTO_SCORES_H_
#define WEFT_ALGORITHMS_AUTO_SCORES_H_

#include <cstddef>

#include "algorithms/labels/edge_terms.h"
#include "algorithms/labels/model.h"
#include "engine/lists/terms.h"

namespace weft {

class ClusterScorer {
 public:
  // For `k` clusters of `side`.
  static absl::StatusOr<ClusterScorer> Create(Engine& engine, Side side,
                                              size_t k);
  // A round is one call of Fit() and one of BestClusters().
  static Demand DemandFor(const Store& store, Side side, size_t k,
                          size_t rounds);

  // The terms of the clusters in `labels`. One pass.
  absl::StatusOr<EdgeTerms> Fit(const Labels& labels) const {
    return Fit(labels, neighbours_);
  }
  // The same, if each vertex of the other side has only so many `neighbours`
  // that count.
  absl::StatusOr<EdgeTerms> Fit(const Labels& labels,
                                const TallVector<uint32_t>& neighbours) const;

  // As TermScorer::BestClusters(). One pass.
  absl::StatusOr<TallVector<Favourite>> BestClusters(const EdgeTerms& terms,
                                                     const Labels& labels,
                                                     float inertia) const;

  // As TermScorer::OfferScores(). One pass.
  template <typename Taker>
  absl::Status OfferScores(const EdgeTerms& terms, const Labels& labels,
                           float inertia, TallVector<Taker>& takers) const {
    return PrefersDenseProduct(engine_.store(), k_)
               ? OfferByProduct(engine_, side_, reweigh(), terms.rows, labels,
                                inertia, takers)
               : by_lists_.OfferScores(engine_, terms.lists, labels, inertia,
                                       takers);
  }

  absl::StatusOr<Model> ModelOf(EdgeTerms terms) const;

 private:
  Reweigh reweigh() const { return ReweighBy(weighting_); }
  ClusterScorer(Engine& engine, Side side, size_t k)
      : engine_(engine), side_(side), k_(k) {}

  Engine& engine_;
  const Side side_;
  const size_t k_;
  Reservation per_cluster_;
  Weighting weighting_;
  TallVector<uint32_t> neighbours_;  // Of each vertex of the other side.
  TermScorer by_lists_;              // Empty if PrefersDenseProduct().
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_SCORES_H_
