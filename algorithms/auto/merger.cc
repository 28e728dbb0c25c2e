#include "algorithms/auto/merger.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "algorithms/multilevel/search.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// A community is tiny if it has under this share of the mean volume of k
// clusters.
constexpr double kTinyShare = 1.0 / 16;
// The factors by which a step lowers the resolution. After a step that goes too
// far, the next is smaller.
constexpr double kLongestStep = 2;
constexpr double kShortestStep = 1.05;

}  // namespace

absl::StatusOr<CommunityMerger> CommunityMerger::Create(Multilevel& multilevel,
                                                        Side side,
                                                        double resolution,
                                                        uint64_t seed,
                                                        bool takes_one_cycle) {
  CommunityMerger merger(multilevel, side, resolution, seed);
  multilevel.set_resolution(resolution);
  LeidenSearch search(multilevel.workers().engine(), multilevel, seed);
  WEFT_RETURN_IF_ERROR(takes_one_cycle ? search.TryOneCycle()
                                       : search.TrySingletons());
  WEFT_ASSIGN_OR_RETURN(
      merger.fine_,
      multilevel.Contract(multilevel.folded().graph, search.best()));
  return merger;
}

absl::Status CommunityMerger::StartAt(double resolution) {
  merged_ = {};
  is_merged_ = false;
  resolution_ = fine_resolution_;
  if (resolution == resolution_) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(Contraction next, MergeAt(resolution));
  return StepTo(std::move(next), resolution);
}

absl::Status CommunityMerger::Descend(size_t k, size_t enough) {
  const double tiny =
      kTinyShare * multilevel_.folded().total_weight / static_cast<double>(k);
  WEFT_ASSIGN_OR_RETURN(double kth, KthVolume(graph(), k));
  for (double step = kLongestStep; step > kShortestStep && kth > 0 &&
                                   graph().size() > enough &&
                                   graph().arc_count() > 0;) {
    WEFT_ASSIGN_OR_RETURN(Contraction next, MergeAt(resolution_ / step));
    WEFT_ASSIGN_OR_RETURN(const double next_kth, KthVolume(next.graph, k));
    if (next_kth < std::min(kth, tiny)) {
      step = std::sqrt(step);
      continue;
    }
    kth = next_kth;
    WEFT_RETURN_IF_ERROR(StepTo(std::move(next), resolution_ / step));
  }
  return absl::OkStatus();
}

absl::StatusOr<CommunityMerger::Clusters> CommunityMerger::GatherAroundLargest(
    size_t k) {
  WEFT_ASSIGN_OR_RETURN(Clusters clusters, RankLargest(k));
  WEFT_RETURN_IF_ERROR(Spread(multilevel_.workers(), graph(),
                              {resolution_, multilevel_.folded().total_weight},
                              Random(seed_), clusters.count, clusters.labels));
  return clusters;
}

absl::StatusOr<CommunityMerger::Clusters> CommunityMerger::RankLargest(
    size_t k) {
  WEFT_ASSIGN_OR_RETURN(const Buffer<Ranked> largest,
                        Largest(graph(), k, /*components_first=*/true));
  WEFT_ASSIGN_OR_RETURN(
      NodeLabels ranks,
      NewNodeArray<int32_t>(multilevel_.workers().engine(), graph().size()));
  std::ranges::fill(ranks, kNoCluster);
  for (int32_t rank = 0; const Ranked entry : largest)
    ranks[entry.node] = rank++;
  return Clusters{std::move(ranks), largest.size()};
}

absl::StatusOr<NodeLabels> CommunityMerger::Project(NodeLabels labels) {
  if (is_merged_) {
    WEFT_ASSIGN_OR_RETURN(
        labels, multilevel_.Project(std::move(labels), merged_.parents));
  }
  return multilevel_.Project(std::move(labels), fine_.parents);
}

absl::StatusOr<Contraction> CommunityMerger::MergeAt(double resolution) {
  multilevel_.set_resolution(resolution);
  WEFT_ASSIGN_OR_RETURN(
      const Hierarchy hierarchy,
      multilevel_.FromSingletons(
          graph(), Random(seed_, std::bit_cast<uint64_t>(resolution))));
  return multilevel_.Contract(graph(), hierarchy);
}

absl::Status CommunityMerger::StepTo(Contraction next, double resolution) {
  resolution_ = resolution;
  if (!std::exchange(is_merged_, true)) {
    merged_ = std::move(next);
    return absl::OkStatus();
  }
  WEFT_ASSIGN_OR_RETURN(const NodeLabels parents,
                        NewNodeArray<int32_t>(multilevel_.workers().engine(),
                                              next.parents.rows()));
  WEFT_RETURN_IF_ERROR(next.parents.Get(0, parents));
  merged_.graph = std::move(next.graph);
  return MapRows(
      multilevel_.workers().engine(),
      [&](size_t, int32_t& parent) { parent = parents[parent]; },
      merged_.parents);
}

absl::StatusOr<Buffer<CommunityMerger::Ranked>> CommunityMerger::Largest(
    const LevelGraph& graph, size_t k, bool components_first) {
  // A top bit for the volume, which ranks whole components first.
  constexpr uint32_t kRanksFirst = uint32_t{1} << 31;
  WEFT_ASSIGN_OR_RETURN(
      auto entries,
      NewNodeArray<Ranked>(multilevel_.workers().engine(), graph.size()));
  size_t count = 0;
  WEFT_RETURN_IF_ERROR(graph.ScanNodes([&](size_t i, const Node& node) {
    const uint32_t volume = VolumeOn(side_, Pack(node.volume));
    const bool goes_first = components_first && node.arcs == 0;
    if (volume > 0)
      entries[count++] = {volume | (goes_first ? kRanksFirst : 0),
                          static_cast<uint32_t>(i)};
  }));
  k = std::min(k, count);
  std::partial_sort(entries.data(), entries.data() + k, entries.data() + count,
                    [](Ranked a, Ranked b) {
                      return std::pair(a.volume, a.node) >
                             std::pair(b.volume, b.node);
                    });
  WEFT_ASSIGN_OR_RETURN(
      auto largest, NewNodeArray<Ranked>(multilevel_.workers().engine(), k));
  std::ranges::copy(entries.first(k), largest.begin());
  return largest;
}

absl::StatusOr<double> CommunityMerger::KthVolume(const LevelGraph& graph,
                                                  size_t k) {
  WEFT_ASSIGN_OR_RETURN(const Buffer<Ranked> largest, Largest(graph, k));
  return largest.size() < k ? 0 : static_cast<double>(largest[k - 1].volume);
}

}  // namespace weft
