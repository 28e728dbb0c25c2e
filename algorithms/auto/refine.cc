#include "algorithms/auto/refine.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "algorithms/labels.h"
#include "algorithms/likelihood.h"
#include "engine/checkpoints.h"
#include "engine/dense.h"
#include "engine/reweigh.h"
#include "engine/rows.h"

namespace weft {
namespace {

// What an edge to each vertex of the other side adds to a score: k terms for a
// vertex outside the cluster, then k for one inside.
absl::StatusOr<TallMatrix> EdgeTerms(Engine& engine, const ScaledGraph& graph,
                                     Side side, size_t k, const Labels& labels,
                                     const TallVector<uint32_t>& neighbours) {
  WEFT_ASSIGN_OR_RETURN(const TallMatrix weights,
                        WeightsByCluster(engine, side, labels, k, graph));
  WEFT_ASSIGN_OR_RETURN(const Vector volumes, ColumnSums(engine, weights));
  WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes,
                        ClusterSizes(engine, labels, k));
  const EdgeLikelihood likelihood({volumes.data(), k}, volumes.sum(), sizes);
  WEFT_ASSIGN_OR_RETURN(TallMatrix terms,
                        TallMatrix::Create(engine, weights.rows(), 2 * k));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t, std::span<float> term, std::span<const float> weight,
          uint32_t count) {
        const double degree =
            std::accumulate(weight.begin(), weight.end(), 0.0);
        for (size_t c = 0; c < k; ++c) {
          if (weight[c] == 0) continue;
          const double share = weight[c] / degree;
          term[c] = likelihood.Outside(c, share);
          term[k + c] = likelihood.Inside(c, share, count);
        }
      },
      terms, weights, neighbours));
  return terms;
}

// A cluster that would be empty keeps its members. Returns how many vertices
// move.
absl::StatusOr<uint64_t> KeepEveryCluster(Engine& engine, size_t k,
                                          const Labels& before, Labels& after) {
  while (true) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<uint64_t> sizes,
                          ClusterSizes(engine, after, k));
    uint64_t moved = 0;
    uint64_t kept = 0;
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t from, int32_t& to) {
          if (from == to || from == kNoCluster) return;
          ++(sizes[from] == 0 ? kept : moved);
          if (sizes[from] == 0) to = from;
        },
        before, after));
    if (kept == 0) return moved;
  }
}

}  // namespace

absl::StatusOr<Model> Refine(Engine& engine, Side side, size_t k,
                             const Labels& members, Refinement refinement,
                             Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  const ScaledGraph graph = {.reweigh = ReweighBy(weighting)};
  WEFT_ASSIGN_OR_RETURN(const auto neighbours,
                        NeighbourCounts(engine, Other(side)));
  const auto best_cluster = [&](std::span<const float> sums, int32_t own,
                                int32_t member) {
    if (member == kNoCluster) return kNoCluster;
    const auto score = [&](int32_t c) {
      return c == own ? (1 + refinement.inertia) * sums[k + c] : sums[c];
    };
    int32_t best = std::max(own, 0);
    for (int32_t c = 0; c < static_cast<int32_t>(k); ++c) {
      if (score(c) > score(best)) best = c;
    }
    return best;
  };
  TallMatrix
      outside;  // The terms for a vertex in no cluster, which are the model.
  const auto score_all = [&]() -> absl::StatusOr<TallMatrix> {
    WEFT_ASSIGN_OR_RETURN(
        const TallMatrix terms,
        EdgeTerms(engine, graph, side, k, labels, neighbours));
    outside = {};
    WEFT_ASSIGN_OR_RETURN(outside, LeadingColumns(engine, terms, k));
    return Multiply(engine, graph, side, terms);
  };
  const auto reassign = [&](size_t round) -> absl::StatusOr<bool> {
    WEFT_ASSIGN_OR_RETURN(const TallMatrix sums, score_all());
    WEFT_ASSIGN_OR_RETURN(
        Labels next, MapToVector(engine, best_cluster, sums, labels, members));
    WEFT_ASSIGN_OR_RETURN(const uint64_t moved,
                          KeepEveryCluster(engine, k, labels, next));
    labels = std::move(next);
    return static_cast<double>(moved) >
               refinement.tolerance * static_cast<double>(labels.rows()) &&
           round + 1 < kMostRefinements;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, reassign, labels, outside));
  return ModelOfScores(std::move(outside), weighting);
}

absl::StatusOr<Model> ModelOfLikelihood(Engine& engine, Side side, size_t k,
                                        const Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(const auto neighbours,
                        NeighbourCounts(engine, Other(side)));
  WEFT_ASSIGN_OR_RETURN(const TallMatrix terms,
                        EdgeTerms(engine, {.reweigh = ReweighBy(weighting)},
                                  side, k, labels, neighbours));
  WEFT_ASSIGN_OR_RETURN(TallMatrix outside, LeadingColumns(engine, terms, k));
  return ModelOfScores(std::move(outside), weighting);
}

Demand RefinementDemand(const Store& store, size_t k, size_t rounds) {
  return {.width = 2 * k,
          .tall_bytes = store.vertices() * 4 * k * sizeof(float),
          .passes = 2 * rounds};
}

}  // namespace weft
