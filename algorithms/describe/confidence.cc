#include "algorithms/describe/confidence.h"

#include <algorithm>
#include <cmath>

#include "algorithms/labels/edge_terms.h"
#include "algorithms/labels/labels.h"
#include "engine/kernels/sparse.h"
#include "engine/lists/tally.h"
#include "engine/pass/reweigh.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// Whether one product with the graph can score all clusters. Each takes two
// columns of a panel.
bool FitsOneProduct(size_t k) { return 2 * k <= kMaxPanelWidth; }

// Real edges are far from independent, so scores are tempered by the fourth
// root of their number. Otherwise nearly every vertex gets 1.
double Temperature(uint32_t edges) { return std::sqrt(std::sqrt(edges)); }

absl::Status OfferByProduct(Engine& engine, Side side, const Reweigh& reweigh,
                            const TallMatrix& terms, const Labels& labels,
                            TallVector<Softmax>& softmax) {
  WEFT_ASSIGN_OR_RETURN(const TallMatrix scores,
                        Multiply(engine, {.reweigh = reweigh}, side, terms));
  const auto k = static_cast<int32_t>(terms.columns() / 2);
  return MapRows(
      engine,
      [&](size_t, Softmax& running, std::span<const float> row, int32_t own) {
        for (int32_t c = 0; c < k; ++c)
          running.Offer(c, row[c == own ? k + c : c], own);
      },
      softmax, scores, labels);
}

absl::StatusOr<TallVector<float>> ByLikelihood(Engine& engine, Side side,
                                               const PerSide<Labels>& both,
                                               const Numbering& numbering) {
  const Labels& labels = both[side];
  const size_t k = numbering.limit();
  const bool by_product = FitsOneProduct(k);
  engine.BeginPhase("confidence", by_product ? 2 : 3);
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  const Reweigh reweigh = ReweighBy(weighting);
  WEFT_ASSIGN_OR_RETURN(const auto neighbours,
                        NeighbourCounts(engine, Other(side)));
  WEFT_ASSIGN_OR_RETURN(const EdgeTerms terms,
                        FitTerms(engine, side, labels, k, reweigh, neighbours,
                                 /*as_rows=*/by_product));

  WEFT_ASSIGN_OR_RETURN(const auto counts, NeighbourCounts(engine, side));
  const double unit = by_product ? 1 : kTermScale;
  WEFT_ASSIGN_OR_RETURN(
      auto softmax,
      MapToVector(
          engine,
          [&](uint32_t edges) { return Softmax{unit * Temperature(edges)}; },
          counts));
  if (by_product) {
    WEFT_RETURN_IF_ERROR(
        OfferByProduct(engine, side, reweigh, terms.rows, labels, softmax));
  } else {
    WEFT_ASSIGN_OR_RETURN(const TermScorer scorer,
                          TermScorer::Create(engine, side, reweigh));
    WEFT_RETURN_IF_ERROR(
        scorer.OfferScores(engine, terms.lists, labels, softmax));
  }
  return MapToVector(
      engine,
      [&](const Softmax& running, int32_t own) {
        return own == kNoCluster
                   ? 0
                   : static_cast<float>(running.AtOwn(numbering.clusters()));
      },
      softmax, labels);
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
  demand.tall_bytes += TallVector<Softmax>::BytesFor(store.vertices());
  return demand;
}

absl::StatusOr<TallVector<float>> ByShare(Engine& engine, Side side,
                                          const PerSide<Labels>& labels,
                                          const Numbering& /*numbering*/) {
  engine.BeginPhase("confidence", 1);
  WEFT_ASSIGN_OR_RETURN(const auto edges,
                        GroupEdges(engine, side, labels[Other(side)]));
  WEFT_ASSIGN_OR_RETURN(const auto counts, NeighbourCounts(engine, side));
  WEFT_ASSIGN_OR_RETURN(auto shares,
                        TallVector<float>::Create(engine, counts.rows()));
  TallReader<Arc> reader(edges);
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, float& share, int32_t own, uint32_t count) {
        double inside = 0;
        double all = 0;
        while (count-- > 0) {
          const Arc arc = reader.Next();
          all += arc.weight;
          inside += arc.head == own ? arc.weight : 0;
        }
        share = static_cast<float>(inside / all);
      },
      shares, labels[side], counts));
  WEFT_RETURN_IF_ERROR(reader.status());
  return shares;
}

Demand ByShareDemand(const Store& store, Side /*side*/, size_t /*k*/) {
  return {.tall_bytes = TallVector<Arc>::BytesFor(store.manifest().edges) +
                        VertexVectorBytes(store, 2),
          .passes = 1};
}

}  // namespace

const ConfidenceMeasure kShareConfidence = {ByShare, ByShareDemand};
const ConfidenceMeasure kLikelihoodConfidence = {ByLikelihood,
                                                 ByLikelihoodDemand};

}  // namespace weft
