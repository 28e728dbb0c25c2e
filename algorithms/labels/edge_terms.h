// The terms of algorithms/labels/likelihood.h, for each vertex that an edge can
// lead to.
#ifndef WEFT_ALGORITHMS_LABELS_EDGE_TERMS_H_
#define WEFT_ALGORITHMS_LABELS_EDGE_TERMS_H_

#include "algorithms/labels/labels.h"
#include "engine/lists/terms.h"
#include "engine/pass/pass.h"
#include "engine/pass/reweigh.h"
#include "engine/tall/rows.h"

namespace weft {

// What an edge to each vertex of the other side adds to the clusters' scores.
// One of the two is empty.
struct EdgeTerms {
  void Keep(StateWalker& walker) { walker(rows, lists); }

  TallMatrix rows;  // As EdgeLikelihood::SetTerms() fills them.
  TermLists lists;
};

// For the `labels` of `side`, which are under `k`. Each vertex of the other
// side has so many `neighbours` that count. One pass.
absl::StatusOr<EdgeTerms> FitTerms(Engine& engine, Side side,
                                   const Labels& labels, size_t k,
                                   const Reweigh& reweigh,
                                   const TallVector<uint32_t>& neighbours,
                                   bool as_rows);

// As TermScorer::OfferScores(), for terms that are `rows`. One pass.
template <typename Taker>
absl::Status OfferByProduct(Engine& engine, Side side, const Reweigh& reweigh,
                            const TallMatrix& rows, const Labels& labels,
                            float inertia, TallVector<Taker>& takers) {
  WEFT_ASSIGN_OR_RETURN(const TallMatrix scores,
                        Multiply(engine, {.reweigh = reweigh}, side, rows));
  const auto k = static_cast<int32_t>(rows.columns() / 2);
  return MapRows(
      engine,
      [&](size_t, Taker& taker, std::span<const float> row, int32_t own) {
        for (int32_t c = 0; c < k; ++c)
          taker.Offer(c, c == own ? (1 + inertia) * row[k + c] : row[c], own);
      },
      takers, scores, labels);
}

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LABELS_EDGE_TERMS_H_
