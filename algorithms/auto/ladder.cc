#include "algorithms/auto/ladder.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>

#include "algorithms/multilevel/search.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// A crumb has under this share of the mean volume of k clusters.
constexpr double kCrumbShare = 1.0 / 16;
// The factors by which a step lowers the resolution. After a step that goes too
// far, the next is smaller.
constexpr double kLongestStep = 2;
constexpr double kShortestStep = 1.05;

}  // namespace

absl::StatusOr<CommunityLadder> CommunityLadder::Create(Multilevel& multilevel,
                                                        Side side,
                                                        double resolution,
                                                        uint64_t seed,
                                                        bool takes_one_cycle) {
  CommunityLadder ladder(multilevel, side, resolution, seed);
  multilevel.set_resolution(resolution);
  LeidenSearch search(multilevel.workers().engine(), multilevel, seed);
  WEFT_RETURN_IF_ERROR(takes_one_cycle ? search.TryOneCycle()
                                       : search.TrySingletons());
  WEFT_ASSIGN_OR_RETURN(
      ladder.fine_,
      multilevel.Contract(multilevel.folded().graph, search.best()));
  return ladder;
}

absl::Status CommunityLadder::StartAt(double resolution) {
  merged_ = {};
  is_merged_ = false;
  resolution_ = fine_resolution_;
  if (resolution == resolution_) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(Contraction next, MergeAt(resolution));
  return StepTo(std::move(next), resolution);
}

absl::Status CommunityLadder::Descend(size_t k, size_t enough) {
  const double crumb =
      kCrumbShare * multilevel_.folded().total_weight / static_cast<double>(k);
  WEFT_ASSIGN_OR_RETURN(double kth, KthVolume(graph(), k));
  for (double step = kLongestStep; step > kShortestStep && kth > 0 &&
                                   graph().size() > enough &&
                                   graph().arc_count() > 0;) {
    WEFT_ASSIGN_OR_RETURN(Contraction next, MergeAt(resolution_ / step));
    WEFT_ASSIGN_OR_RETURN(const double next_kth, KthVolume(next.graph, k));
    if (next_kth < std::min(kth, crumb)) {
      step = std::sqrt(step);
      continue;
    }
    kth = next_kth;
    WEFT_RETURN_IF_ERROR(StepTo(std::move(next), resolution_ / step));
  }
  return absl::OkStatus();
}

absl::StatusOr<size_t> CommunityLadder::RankLargest(size_t k) {
  WEFT_ASSIGN_OR_RETURN(const std::span<const uint64_t> largest,
                        Largest(graph(), k, /*components_first=*/true));
  const std::span<int32_t> groups =
      multilevel_.partition().group.first(graph().size());
  std::ranges::fill(groups, kNoCluster);
  for (int32_t rank = 0; const uint64_t entry : largest)
    groups[static_cast<uint32_t>(entry)] = rank++;
  return largest.size();
}

absl::Status CommunityLadder::ProjectGroups() {
  if (is_merged_)
    WEFT_RETURN_IF_ERROR(multilevel_.ProjectGroups(merged_.parents));
  return multilevel_.ProjectGroups(fine_.parents);
}

absl::StatusOr<Contraction> CommunityLadder::MergeAt(double resolution) {
  multilevel_.set_resolution(resolution);
  WEFT_ASSIGN_OR_RETURN(
      const Hierarchy hierarchy,
      multilevel_.FromSingletons(
          graph(), Random(seed_, std::bit_cast<uint64_t>(resolution))));
  return multilevel_.Contract(graph(), hierarchy);
}

absl::Status CommunityLadder::StepTo(Contraction next, double resolution) {
  resolution_ = resolution;
  if (!std::exchange(is_merged_, true)) {
    merged_ = std::move(next);
    return absl::OkStatus();
  }
  const std::span<int32_t> parents =
      multilevel_.partition().group.first(next.parents.rows());
  WEFT_RETURN_IF_ERROR(next.parents.Get(0, parents));
  merged_.graph = std::move(next.graph);
  return MapRows(
      multilevel_.workers().engine(),
      [&](size_t, int32_t& parent) { parent = parents[parent]; },
      merged_.parents);
}

absl::StatusOr<std::span<const uint64_t>> CommunityLadder::Largest(
    const LevelGraph& graph, size_t k, bool components_first) {
  constexpr uint64_t kFirst = uint64_t{1} << 63;
  uint64_t* const entries = multilevel_.partition().volumes.data();
  size_t count = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      multilevel_.workers().engine(),
      [&](size_t i, const Node& node) {
        if (const uint64_t volume = VolumeOn(side_, Pack(node.volume));
            volume > 0)
          entries[count++] = (components_first && node.arcs == 0 ? kFirst : 0) |
                             volume << 32 | i;
      },
      graph.nodes()));
  k = std::min(k, count);
  std::partial_sort(entries, entries + k, entries + count, std::greater<>());
  return std::span<const uint64_t>(entries, k);
}

absl::StatusOr<double> CommunityLadder::KthVolume(const LevelGraph& graph,
                                                  size_t k) {
  WEFT_ASSIGN_OR_RETURN(const std::span<const uint64_t> largest,
                        Largest(graph, k));
  return largest.size() < k ? 0 : static_cast<double>(largest.back() >> 32);
}

}  // namespace weft
