#include "algorithms/auto/nest.h"

#include <algorithm>
#include <numeric>

#include "nlohmann/json.hpp"

#include "algorithms/auto/agree.h"
#include "algorithms/auto/drafts.h"
#include "algorithms/auto/fill.h"
#include "algorithms/auto/scores.h"
#include "algorithms/labels/counterparts.h"
#include "algorithms/labels/labels.h"
#include "algorithms/spectral/components.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/levels/fold.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// Parent p has the fine clusters from entry p up to entry p + 1.
using Families = std::vector<int32_t>;

absl::StatusOr<Labels> DraftFineClusters(Engine& engine,
                                         const ClusterOptions& options,
                                         size_t count, Approach& approach) {
  WEFT_ASSIGN_OR_RETURN(
      const Components members,
      FindComponents(engine, options.side, count, /*k_is_given=*/true));
  // No start can make fewer clusters than there are components.
  if (members.are_the_clusters && members.large.count >= options.k) {
    WEFT_ASSIGN_OR_RETURN(
        Components fine,
        FindComponents(engine, options.side, options.k, /*k_is_given=*/true));
    return std::move(fine.labels[options.side]);
  }
  PerSide<Labels> all;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        all[side], MapToVector(
                       engine, [](int32_t label) { return std::min(label, 0); },
                       members.labels[side]));
  }
  WEFT_ASSIGN_OR_RETURN(approach, Approach::Choose(engine.store(), options));
  // The spectral start takes time as the cube of k, and the parents have had
  // it.
  if (options[kRoute] != kSpectralRoute && options.k > kMostAgreedClusters) {
    approach.tries_multilevel = true;
    approach.tries_spectral = false;
  }
  WEFT_ASSIGN_OR_RETURN(
      std::vector<Draft> drafts,
      FindDrafts(engine, options, approach, {&options.k, 1}, all));
  return std::move(drafts.front().labels);
}

// Numbers the drafted clusters by parent. A parent that got none takes the
// number of one of the smallest. A vertex outside its cluster's parent loses
// its label.
absl::StatusOr<Families> Adopt(Engine& engine, const Labels& parents,
                               size_t count, size_t k, Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const auto matches,
                        FindCounterparts(engine, labels, k, parents, count));
  WEFT_ASSIGN_OR_RETURN(const auto sizes, ClusterSizes(engine, labels, k));
  std::vector<int32_t> by_size(k);
  for (int32_t c = 0; const int32_t place : NumbersBySize(sizes))
    by_size[place] = c++;
  std::vector<int32_t> children(count);
  std::vector<int32_t> numbers(k, kNoCluster);
  for (size_t spare = k - count; const int32_t c : by_size) {
    const int32_t parent = matches[c].cluster;
    if (parent == kNoCluster || (children[parent] > 0 && spare == 0)) continue;
    spare -= children[parent] > 0 ? 1 : 0;
    numbers[c] = children[parent]++;
  }
  Families families(count + 1);
  for (size_t p = 0; p < count; ++p)
    families[p + 1] = families[p] + std::max(children[p], 1);
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t, int32_t& label, int32_t parent) {
        const bool stays = label != kNoCluster && parent != kNoCluster &&
                           matches[label].cluster == parent &&
                           numbers[label] != kNoCluster;
        label = stays ? families[parent] + numbers[label] : kNoCluster;
      },
      labels, parents));
  return families;
}

absl::Status ReassignWithin(Engine& engine, const ClusterScorer& scorer,
                            const EdgeTerms& terms, const Families& families,
                            const Labels& parents, Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(auto takers,
                        MapToVector(
                            engine,
                            [&](int32_t label, int32_t parent) {
                              if (parent == kNoCluster) return FavouriteAmong{};
                              return FavouriteAmong{
                                  families[parent],
                                  families[parent + 1],
                                  {std::max(label, families[parent])}};
                            },
                            labels, parents));
  WEFT_RETURN_IF_ERROR(
      scorer.OfferScores(terms, labels, /*inertia=*/0, takers));
  WEFT_ASSIGN_OR_RETURN(
      labels,
      MapToVector(
          engine, [](FavouriteAmong taker) { return taker.best.cluster; },
          takers));
  return absl::OkStatus();
}

// Each vertex of the other side takes the child of its own parent that gives it
// the largest share of its weight.
absl::StatusOr<Labels> FollowWithin(Engine& engine, Side side,
                                    const Labels& labels,
                                    const std::vector<int32_t>& parent_of,
                                    const Labels& parents) {
  std::vector<double> volumes(parent_of.size());
  WEFT_RETURN_IF_ERROR(AddDegreesByLabel(engine, side, labels, volumes));
  WEFT_ASSIGN_OR_RETURN(Labels followers,
                        Labels::Create(engine, parents.rows()));
  WEFT_ASSIGN_OR_RETURN(const EdgeLists lists,
                        EdgeLists::Create(engine, Other(side)));
  WEFT_RETURN_IF_ERROR(lists.MapSums(
      labels, {volumes.size(), ToLevelWeights(engine.store(), {})},
      [&](size_t /*slot*/, size_t, std::span<const Arc> sums, int32_t parent,
          int32_t& follower) {
        std::pair<double, int32_t> best = {0, kNoCluster};
        for (const auto [cluster, weight] : sums) {
          if (cluster != kNoCluster && parent_of[cluster] == parent)
            best = std::max(best, {weight / volumes[cluster], cluster});
        }
        follower = best.second;
      },
      parents, followers));
  return followers;
}

}  // namespace

absl::StatusOr<Clustering> SplitNested(Engine& engine,
                                       const ClusterOptions& options,
                                       const PerSide<Labels>& parents,
                                       size_t count) {
  const Side side = options.side;
  const size_t k = options.k;
  WEFT_ASSIGN_OR_RETURN(const auto sizes,
                        ClusterSizes(engine, parents[side], count));
  if (const uint64_t members = std::reduce(sizes.begin(), sizes.end());
      members < k)
    return UsageError(
        "-k is %d, but the %d coarser clusters have only %d vertices", k, count,
        members);
  Clustering result = {.k = k};
  Labels& labels = result.labels[side];
  Approach approach;
  WEFT_ASSIGN_OR_RETURN(labels,
                        DraftFineClusters(engine, options, count, approach));
  WEFT_ASSIGN_OR_RETURN(const Families families,
                        Adopt(engine, parents[side], count, k, labels));

  const size_t rounds = approach.sampling.is_whole() ? 6 : 1;
  engine.BeginPhase("refine", 2 * rounds);
  {
    WEFT_ASSIGN_OR_RETURN(const auto scorer,
                          ClusterScorer::Create(engine, side, k));
    EdgeTerms terms;
    WEFT_RETURN_IF_ERROR(Resumable(
        engine,
        [&](size_t round) -> absl::StatusOr<bool> {
          terms = {};
          WEFT_ASSIGN_OR_RETURN(terms, scorer.Fit(labels));
          WEFT_RETURN_IF_ERROR(ReassignWithin(engine, scorer, terms, families,
                                              parents[side], labels));
          return round + 1 < rounds;
        },
        labels, terms));
    WEFT_ASSIGN_OR_RETURN(result.model, scorer.ModelOf(std::move(terms)));
  }
  WEFT_RETURN_IF_ERROR(FillClusters(engine, k, parents[side], labels));

  std::vector<int32_t> parent_of(k);
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, int32_t label, int32_t parent) {
        if (label != kNoCluster) parent_of[label] = parent;
      },
      std::as_const(labels), parents[side]));
  if (parents[Other(side)].rows() > 0) {
    WEFT_ASSIGN_OR_RETURN(
        result.labels[Other(side)],
        FollowWithin(engine, side, labels, parent_of, parents[Other(side)]));
  }
  result.findings.summarise = [parent_of, count](
                                  const Numbering& numbering,
                                  nlohmann::ordered_json& summary) {
    std::vector<int32_t> listed(parent_of.size());
    for (size_t c = 0; c < listed.size(); ++c)
      listed[numbering.numbers[c]] = parent_of[c];
    summary["nesting"] = {{"k", count}, {"parents", listed}};
  };
  return result;
}

}  // namespace weft
