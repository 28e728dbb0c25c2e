#include "algorithms/labels/edge_terms.h"

#include <algorithm>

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
  WEFT_RETURN_IF_ERROR(tally.Map(
      engine,
      [&](std::span<const Arc> weights, std::span<float> row, uint32_t edges) {
        const double degree = TotalWeight(weights);
        for (const auto [cluster, weight] : weights)
          likelihood.SetTerms(cluster, weight / degree, edges, row);
      },
      rows, neighbours));
  return rows;
}

absl::StatusOr<TermLists> ListsOfTerms(Engine& engine,
                                       const NeighbourLabels& tally, size_t k,
                                       const TallVector<uint32_t>& neighbours,
                                       const EdgeLikelihood& likelihood) {
  TermLists lists = {.k = k};
  WEFT_ASSIGN_OR_RETURN(
      lists.counts, TallVector<uint32_t>::Create(engine, neighbours.rows()));
  WEFT_RETURN_IF_ERROR(tally.Map(
      engine,
      [](std::span<const Arc> weights, uint32_t& count) {
        count = weights.size();
      },
      lists.counts));
  WEFT_ASSIGN_OR_RETURN(const auto starts,
                        ChunkStarts::Of(engine, std::identity(), lists.counts));
  WEFT_ASSIGN_OR_RETURN(lists.terms,
                        TallVector<Term>::Create(engine, starts.total()));
  WEFT_RETURN_IF_ERROR(ForEachChunk(
      engine, {0, neighbours.rows()}, tally.RoomBytes(neighbours),
      [&](Range chunk, char* room) {
        TallWriter<Term> writer(lists.terms, starts.ItemsAround(chunk.begin));
        WEFT_RETURN_IF_ERROR(tally.VisitChunk(
            chunk, room,
            [&](std::span<const Arc> weights, uint32_t edges) {
              const double degree = TotalWeight(weights);
              for (const auto [cluster, weight] : weights) {
                const double share = weight / degree;
                writer.Append(
                    {cluster, InUnits(likelihood.Outside(cluster, share)),
                     InUnits(likelihood.Inside(cluster, share, edges))});
              }
            },
            neighbours));
        return writer.Finish();
      }));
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
