#include "algorithms/labels/edge_terms.h"

#include <algorithm>
#include <numeric>

#include "algorithms/labels/likelihood.h"
#include "engine/lists/tally.h"
#include "engine/tall/rows.h"

namespace weft {

namespace {

uint16_t InUnits(float term) {
  return static_cast<uint16_t>(
      std::min<float>(term * kTermScale + 0.5F, UINT16_MAX));
}

absl::StatusOr<TallMatrix> RowsOfTerms(Engine& engine,
                                       const NeighbourLabels& tally, size_t k,
                                       const TallVector<uint32_t>& neighbours,
                                       const EdgeLikelihood& likelihood) {
  WEFT_ASSIGN_OR_RETURN(TallMatrix rows,
                        TallMatrix::Create(engine, neighbours.rows(), 2 * k));
  // A tally that is a matrix can be read in parallel.
  const auto of_matrix = [&](size_t, std::span<float> row,
                             std::span<const float> weight, uint32_t edges) {
    const double degree = std::reduce(weight.begin(), weight.end(), 0.0);
    for (size_t c = 0; c < weight.size(); ++c) {
      if (weight[c] != 0)
        likelihood.SetTerms(c, weight[c] / degree, edges, row);
    }
  };
  const auto of_lists = [&](size_t, std::span<const Arc> weights,
                            std::span<float> row, uint32_t edges) {
    const double degree = TotalWeight(weights);
    for (const auto [cluster, weight] : weights)
      likelihood.SetTerms(cluster, weight / degree, edges, row);
  };
  WEFT_RETURN_IF_ERROR(
      tally.matrix().rows() > 0
          ? MapRows(engine, of_matrix, rows, tally.matrix(), neighbours)
          : tally.Scan(engine, of_lists, rows, neighbours));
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

absl::StatusOr<EdgeTerms> FitTerms(Engine& engine, Side side,
                                   const Labels& labels, size_t k,
                                   const Reweigh& reweigh,
                                   const TallVector<uint32_t>& neighbours,
                                   bool as_rows) {
  WEFT_ASSIGN_OR_RETURN(
      const auto tally,
      NeighbourLabels::Tally(engine, side, labels, k, reweigh));
  WEFT_ASSIGN_OR_RETURN(const EdgeLikelihood likelihood,
                        EdgeLikelihood::Of(engine, tally, labels));
  EdgeTerms terms;
  if (as_rows) {
    WEFT_ASSIGN_OR_RETURN(
        terms.rows, RowsOfTerms(engine, tally, k, neighbours, likelihood));
  } else {
    WEFT_ASSIGN_OR_RETURN(
        terms.lists, ListsOfTerms(engine, tally, k, neighbours, likelihood));
  }
  return terms;
}

}  // namespace weft
