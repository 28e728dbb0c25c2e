#include "algorithms/auto/refine.h"

#include <algorithm>
#include <cmath>

#include "algorithms/auto/scores.h"
#include "algorithms/labels/labels.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// Rounds go on while over this share of the vertices wait for a label.
constexpr double kToleratedUnlabelled = 0.001;

// Takes moves back until no cluster is under its `least` size. Returns how many
// vertices still move.
absl::StatusOr<uint64_t> KeepSizes(Engine& engine,
                                   const std::vector<uint64_t>& least,
                                   const Labels& before, Labels& after) {
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> sizes,
                        ClusterSizes(engine, after, least.size()));
  // Usually no cluster is too small, so the moves are only counted.
  if (std::ranges::equal(sizes, least, std::greater_equal()))
    return SumRows<uint64_t>(
        engine, [](int32_t from, int32_t to) { return from != to ? 1 : 0; },
        before, std::as_const(after));
  while (true) {
    uint64_t moved = 0;
    bool is_short = false;
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t, int32_t from, int32_t& to) {
          if (from == to) return;
          if (from == kNoCluster || sizes[from] >= least[from]) {
            ++moved;
            return;
          }
          is_short |= --sizes[to] < least[to];
          ++sizes[to = from];
        },
        before, after));
    if (!is_short) return moved;
  }
}

absl::StatusOr<uint64_t> CountUnlabelled(Engine& engine, const Labels& members,
                                         const Labels& labels) {
  return SumRows<uint64_t>(
      engine,
      [](int32_t label, int32_t member) {
        return label == kNoCluster && member != kNoCluster ? 1 : 0;
      },
      labels, members);
}

// The vertices of a side that have two edges or more.
struct Core {
  static absl::StatusOr<Core> Of(Engine& engine, Side side, size_t k,
                                 const Labels& labels) {
    Core core;
    WEFT_ASSIGN_OR_RETURN(core.edges, NeighbourCounts(engine, side));
    WEFT_ASSIGN_OR_RETURN(const Labels inside, core.Only(engine, labels));
    WEFT_ASSIGN_OR_RETURN(
        const auto tally,
        NeighbourLabels::Tally(engine, side, inside, k, Binary()));
    WEFT_ASSIGN_OR_RETURN(
        core.neighbours,
        TallVector<uint32_t>::Create(engine, engine.vertices(Other(side))));
    WEFT_RETURN_IF_ERROR(tally.Map(
        engine,
        [](std::span<const Arc> counts, uint32_t& count) {
          count = static_cast<uint32_t>(TotalWeight(counts));
        },
        core.neighbours));
    return core;
  }

  // `labels`, with kNoCluster for each leaf.
  absl::StatusOr<Labels> Only(Engine& engine, const Labels& labels) const {
    return MapToVector(
        engine,
        [](int32_t label, uint32_t count) {
          return count > 1 ? label : kNoCluster;
        },
        labels, edges);
  }

  // Gives each leaf in `after` its label in `before`.
  absl::Status KeepLeaves(Engine& engine, const Labels& before,
                          Labels& after) const {
    return MapRows(
        engine,
        [](size_t, int32_t& to, int32_t from, uint32_t count) {
          if (count == 1) to = from;
        },
        after, before, edges);
  }

  TallVector<uint32_t> edges;
  // For each vertex of the other side, its neighbours in the core.
  TallVector<uint32_t> neighbours;
};

}  // namespace

absl::StatusOr<Model> Refine(Engine& engine, Side side, size_t k,
                             const Labels& members, Refinement refinement,
                             Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const auto scorer,
                        ClusterScorer::Create(engine, side, k));
  WEFT_ASSIGN_OR_RETURN(std::vector<uint64_t> least,
                        ClusterSizes(engine, labels, k));
  for (uint64_t& size : least)
    size = static_cast<uint64_t>(
        std::ceil(refinement.least_size * static_cast<double>(size)));
  Core core;
  if (refinement.rounds_without_leaves > 0) {
    WEFT_ASSIGN_OR_RETURN(core, Core::Of(engine, side, k, labels));
  }
  EdgeTerms terms;
  const auto reassign = [&](size_t round) -> absl::StatusOr<bool> {
    const bool is_on_core = round < refinement.rounds_without_leaves;
    terms = {};
    if (is_on_core) {
      WEFT_ASSIGN_OR_RETURN(const Labels inside, core.Only(engine, labels));
      WEFT_ASSIGN_OR_RETURN(terms, scorer.Fit(inside, core.neighbours));
    } else {
      WEFT_ASSIGN_OR_RETURN(terms, scorer.Fit(labels));
    }
    if (refinement.rounds == 0) return false;
    WEFT_ASSIGN_OR_RETURN(
        const auto favourites,
        scorer.BestClusters(terms, labels, refinement.inertia));
    WEFT_ASSIGN_OR_RETURN(Labels next, ClustersOf(engine, favourites));
    if (is_on_core) WEFT_RETURN_IF_ERROR(core.KeepLeaves(engine, labels, next));
    WEFT_ASSIGN_OR_RETURN(const uint64_t moved,
                          KeepSizes(engine, least, labels, next));
    labels = std::move(next);
    WEFT_ASSIGN_OR_RETURN(const uint64_t waiting,
                          CountUnlabelled(engine, members, labels));
    const auto is_over = [&](uint64_t count, double share) {
      return static_cast<double>(count) >
             share * static_cast<double>(labels.rows());
    };
    return round + 1 < refinement.rounds &&
           (is_on_core || is_over(moved, refinement.tolerance) ||
            (moved > 0 && is_over(waiting, kToleratedUnlabelled)));
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, reassign, labels, terms));
  return scorer.ModelOf(std::move(terms));
}

}  // namespace weft
