#include "algorithms/describe/confidence.h"

#include <algorithm>
#include <cmath>

#include "algorithms/labels/edge_terms.h"
#include "algorithms/labels/labels.h"
#include "engine/kernels/sparse.h"
#include "engine/levels/fold.h"
#include "engine/lists/tally.h"
#include "engine/pass/reweigh.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// Whether one product with the graph can score all clusters. Each takes two
// columns of a panel.
bool FitsOneProduct(size_t k) { return 2 * k <= kMaxPanelWidth; }

// A sign test between two scores, in which one edge counts for about `unit`.
// Real edges are far from independent, so large values are compressed.
float Lead(Margin margin, double unit) {
  const double sum = margin.own + margin.rival;
  if (sum <= 0) return 0;
  return static_cast<float>(
      2 * std::asinh((margin.own - margin.rival) / std::sqrt(sum * unit) / 2));
}

absl::StatusOr<TallVector<float>> ByLikelihood(Engine& engine, Side side,
                                               const PerSide<Labels>& both,
                                               size_t k) {
  const Labels& labels = both[side];
  const bool by_product = FitsOneProduct(k);
  engine.BeginPhase("confidence", by_product ? 2 : 3);
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  const Reweigh reweigh = ReweighBy(weighting);
  WEFT_ASSIGN_OR_RETURN(const auto neighbours,
                        NeighbourCounts(engine, Other(side)));
  WEFT_ASSIGN_OR_RETURN(const EdgeTerms terms,
                        FitTerms(engine, side, labels, k, reweigh, neighbours,
                                 /*as_rows=*/by_product));

  WEFT_ASSIGN_OR_RETURN(auto margins,
                        TallVector<Margin>::Create(engine, labels.rows()));
  if (by_product) {
    WEFT_RETURN_IF_ERROR(OfferByProduct(engine, side, reweigh, terms.rows,
                                        labels, /*inertia=*/0, margins));
  } else {
    WEFT_ASSIGN_OR_RETURN(const TermScorer scorer,
                          TermScorer::Create(engine, side, reweigh));
    WEFT_RETURN_IF_ERROR(scorer.OfferScores(engine, terms.lists, labels,
                                            /*inertia=*/0, margins));
  }
  // The scores of two clusters share most of their terms.
  const double unit = 0.4 * (by_product ? 1 : kTermScale);
  return MapToVector(
      engine, [&](Margin margin) { return Lead(margin, unit); }, margins);
}

Demand ByLikelihoodDemand(const Store& store, Side side, size_t k) {
  const size_t width = 2 * k;
  Demand demand = Beside(
      NeighbourLabels::DemandFor(store, k),
      FitsOneProduct(k)
          ? Demand{.width = width,
                   .tall_bytes = TallMatrix::BytesFor(store.vertices(), width),
                   .passes = 1}
          : TermScorer::DemandFor(store, side, k));
  demand.tall_bytes += TallVector<Margin>::BytesFor(store.vertices());
  return demand;
}

// `across` are the labels of the other side.
absl::StatusOr<TallVector<float>> BySigns(Engine& engine, Side side,
                                          const Labels& labels,
                                          const Labels& across, size_t k,
                                          float without_signs) {
  engine.BeginPhase("confidence", 1);
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(const EdgeLists lists, EdgeLists::Create(engine, side));
  WEFT_ASSIGN_OR_RETURN(auto leads,
                        TallVector<float>::Create(engine, labels.rows()));
  WEFT_RETURN_IF_ERROR(lists.MapSums(
      across, {k, ToLevelWeights(engine.store(), weighting)},
      [&](size_t /*slot*/, size_t, std::span<const Arc> sums, int32_t own,
          uint32_t edges, float& lead) {
        Margin margin;
        for (const auto [cluster, weight] : sums) {
          if (cluster != kNoCluster) margin.Offer(cluster, weight, own);
        }
        lead = margin.own + margin.rival == 0
                   ? without_signs
                   : Lead(margin, TotalWeight(sums) / edges);
      },
      labels, lists.counts(), leads));
  return leads;
}

// A neighbour with one edge only follows the vertex, so it does not count. The
// hub of a star then has no rival, and gets a large lead.
absl::StatusOr<TallVector<float>> ByNeighbours(Engine& engine, Side side,
                                               const PerSide<Labels>& labels,
                                               size_t k) {
  WEFT_ASSIGN_OR_RETURN(
      const Labels across,
      WithoutLeaves(engine, Other(side), labels[Other(side)]));
  return BySigns(engine, side, labels[side], across, k, /*without_signs=*/5);
}

Demand ByNeighboursDemand(const Store& store, Side /*side*/, size_t k) {
  return {.tall_bytes = TallVector<Arc>::BytesFor(store.manifest().edges) +
                        VertexVectorBytes(store, 3),
          .passes = 1,
          .reserved_bytes = ListSummer::LeastBytes(k)};
}

}  // namespace

const ConfidenceMeasure kNeighbourConfidence = {ByNeighbours,
                                                ByNeighboursDemand};
const ConfidenceMeasure kLikelihoodConfidence = {ByLikelihood,
                                                 ByLikelihoodDemand};

absl::StatusOr<TallVector<float>> LeadsOfNewVertices(
    Engine& engine, Side side, const PerSide<Labels>& labels, size_t k) {
  return BySigns(engine, side, labels[side], labels[Other(side)], k,
                 /*without_signs=*/0);
}

}  // namespace weft
