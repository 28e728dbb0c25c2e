#include "algorithms/describe/confidence.h"

#include <algorithm>
#include <cmath>

#include "algorithms/labels/labels.h"
#include "algorithms/labels/likelihood.h"
#include "engine/kernels/sparse.h"
#include "engine/lists/tally.h"
#include "engine/pass/reweigh.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// The clusters that one product with the graph can score. Each takes two
// columns of a panel.
constexpr size_t kClustersPerScoring = kMaxPanelWidth / 2;

// The softmax of one vertex's scores at its own cluster, from one score at a
// time.
struct RunningSoftmax {
  void Add(double score, bool is_own) {
    if (is_own) own = score;
    const double earlier = std::exchange(largest, std::max(largest, score));
    sum = sum * std::exp(earlier - largest) + std::exp(score - largest);
  }
  double AtOwn() const { return std::exp(own - largest) / sum; }

  double own;
  double largest;  // Scores are not negative, so this may start at 0.
  double sum;      // Of exp(score - largest).
};

// Each neighbour's row of terms for `clusters`.
absl::StatusOr<TallMatrix> TermsOf(Engine& engine,
                                   std::span<const int32_t> clusters,
                                   const NeighbourLabels& tally,
                                   const EdgeLikelihood& likelihood,
                                   const TallVector<uint32_t>& counts) {
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix terms,
      TallMatrix::Create(engine, counts.rows(), 2 * clusters.size()));
  WEFT_RETURN_IF_ERROR(tally.Scan(
      engine,
      [&](size_t, std::span<const Arc> weights, std::span<float> row,
          uint32_t count) {
        const double degree = TotalWeight(weights);
        for (const auto [cluster, weight] : weights) {
          if (cluster < clusters.front() || cluster > clusters.back()) continue;
          likelihood.SetTerms(
              cluster, weight / degree, count, row,
              std::ranges::lower_bound(clusters, cluster) - clusters.begin());
        }
      },
      terms, counts));
  return terms;
}

absl::StatusOr<TallVector<float>> ByLikelihood(Engine& engine, Side side,
                                               const PerSide<Labels>& both,
                                               const Numbering& numbering) {
  engine.BeginPhase("confidence",
                    1 + CeilDiv(numbering.clusters(), kClustersPerScoring));
  const Labels& labels = both[side];
  const size_t k = numbering.limit();
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  const ScaledGraph graph = {.reweigh = ReweighBy(weighting)};
  WEFT_ASSIGN_OR_RETURN(
      const auto tally,
      NeighbourLabels::Tally(engine, side, labels, k, graph.reweigh));
  WEFT_ASSIGN_OR_RETURN(const EdgeLikelihood likelihood,
                        EdgeLikelihood::Of(engine, tally, labels));
  PerSide<TallVector<uint32_t>> counts;
  for (const Side each : kSides) {
    WEFT_ASSIGN_OR_RETURN(counts[each], NeighbourCounts(engine, each));
  }

  WEFT_ASSIGN_OR_RETURN(
      auto softmax, TallVector<RunningSoftmax>::Create(engine, labels.rows()));
  std::vector<int32_t> used = numbering.numbers;
  std::ranges::sort(used);
  for (size_t first = 0; first < used.size(); first += kClustersPerScoring) {
    const std::span<const int32_t> clusters = std::span(used).subspan(
        first, Slice(first, kClustersPerScoring, used.size()).size());
    WEFT_ASSIGN_OR_RETURN(
        const TallMatrix terms,
        TermsOf(engine, clusters, tally, likelihood, counts[Other(side)]));
    WEFT_ASSIGN_OR_RETURN(const TallMatrix scores,
                          Multiply(engine, graph, side, terms));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t, RunningSoftmax& running, std::span<const float> row,
            int32_t own, uint32_t count) {
          // Real edges are far from independent, so scores are tempered by the
          // fourth root of their number. Otherwise nearly every vertex gets 1.
          const double temperature = std::sqrt(std::sqrt(count));
          for (size_t i = 0; i < clusters.size(); ++i) {
            const bool is_own = clusters[i] == own;
            running.Add(row[is_own ? clusters.size() + i : i] / temperature,
                        is_own);
          }
        },
        softmax, scores, labels, std::as_const(counts[side])));
  }
  return MapToVector(
      engine,
      [](const RunningSoftmax& running, int32_t own) {
        return own == kNoCluster ? 0 : static_cast<float>(running.AtOwn());
      },
      softmax, labels);
}

Demand ByLikelihoodDemand(const Store& store, size_t k) {
  const size_t width = 2 * std::min(k, kClustersPerScoring);
  return Beside(
      NeighbourLabels::DemandFor(store, k),
      {.width = width,
       .tall_bytes = TallMatrix::BytesFor(store.vertices(), width) +
                     TallVector<RunningSoftmax>::BytesFor(store.vertices()),
       .passes = CeilDiv(k, kClustersPerScoring)});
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

Demand ByShareDemand(const Store& store, size_t /*k*/) {
  return {.tall_bytes = TallVector<Arc>::BytesFor(store.manifest().edges) +
                        VertexVectorBytes(store, 2),
          .passes = 1};
}

}  // namespace

const ConfidenceMeasure kShareConfidence = {ByShare, ByShareDemand};
const ConfidenceMeasure kLikelihoodConfidence = {ByLikelihood,
                                                 ByLikelihoodDemand};

}  // namespace weft
