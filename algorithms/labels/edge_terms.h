// The terms of algorithms/labels/likelihood.h, for each vertex that an edge can
// lead to.
#ifndef WEFT_ALGORITHMS_LABELS_EDGE_TERMS_H_
#define WEFT_ALGORITHMS_LABELS_EDGE_TERMS_H_

#include "algorithms/labels/labels.h"
#include "engine/lists/terms.h"
#include "engine/pass/reweigh.h"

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

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LABELS_EDGE_TERMS_H_
