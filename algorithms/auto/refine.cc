#include "algorithms/auto/refine.h"

#include <algorithm>
#include <cmath>

#include "algorithms/auto/scores.h"
#include "algorithms/labels.h"
#include "engine/checkpoints.h"
#include "engine/rows.h"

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
  uint64_t count = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, int32_t label, int32_t member) {
        count += label == kNoCluster && member != kNoCluster ? 1 : 0;
      },
      labels, members));
  return count;
}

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
  EdgeTerms terms;
  const auto reassign = [&](size_t round) -> absl::StatusOr<bool> {
    terms = {};
    WEFT_ASSIGN_OR_RETURN(terms, scorer.Fit(labels));
    if (refinement.rounds == 0) return false;
    WEFT_ASSIGN_OR_RETURN(
        const auto favourites,
        scorer.BestClusters(terms, labels, refinement.inertia));
    WEFT_ASSIGN_OR_RETURN(Labels next, ClustersOf(engine, favourites));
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
           (is_over(moved, refinement.tolerance) ||
            (moved > 0 && is_over(waiting, kToleratedUnlabelled)));
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, reassign, labels, terms));
  return scorer.ModelOf(std::move(terms));
}

}  // namespace weft
