// The top-down algorithm (Kim et al. 2022, section 6).
//
// What is split is a region, not a co-cluster: it keeps the vertices that its
// best co-clusters leave out, because a half may have a use for them.

#include "algorithms/abc/abc.h"
#include "algorithms/abc/adoption.h"
#include "algorithms/abc/candidates.h"
#include "algorithms/abc/gma.h"
#include "algorithms/abc/pairing.h"
#include "algorithms/abc/partition.h"
#include "engine/checkpoints/checkpoints.h"

namespace weft {
namespace {

// A branch ends after so many splits in a row that gain nothing.
constexpr int kPatience = 2;
constexpr uint64_t kMostRegionLinks = 2 * kMostHeldLinks;
// Bytes for each link and vertex of a region: the region itself, its halves
// down one branch, and the search in one of those.
constexpr uint64_t kRegionBytesEach = 96;

struct Solution {
  void Add(Solution other) {
    for (const auto& [vertex, cluster] : other.members)
      members.emplace_back(vertex, cluster + std::ssize(scores));
    scores.insert(scores.end(), other.scores.begin(), other.scores.end());
    total += other.total;
  }

  std::vector<std::pair<uint32_t, int32_t>>
      members;  // Vertices of the whole graph, and their co-clusters.
  std::vector<double> scores;
  double total = 0;
};

class TopDown {
 public:
  TopDown(const AbcSettings& settings, const AttributedGraph& graph)
      : settings_(settings),
        graph_(graph),
        found_{Groups(graph.size(), kNoCluster)} {}

  absl::Status Search(Subgraph region) {
    for (double total = 0;;) {
      WEFT_ASSIGN_OR_RETURN(Solution whole, Match(region));
      WEFT_ASSIGN_OR_RETURN(const Solution best,
                            Descend(region, std::move(whole), kPatience));
      for (const auto& [vertex, cluster] : best.members)
        found_.labels[vertex] =
            cluster + static_cast<int32_t>(found_.scores.size());
      found_.scores.insert(found_.scores.end(), best.scores.begin(),
                           best.scores.end());
      total += best.total;
      if (best.total <= kWorthwhileGain * total) return absl::OkStatus();

      Groups is_left_over;
      for (const uint32_t vertex : region.vertices)
        is_left_over.push_back(
            found_.labels[vertex] == kNoCluster ? 0 : kNoCluster);
      region = std::move(region.Split(is_left_over, 1).front());
    }
  }

  CoClusters Take() { return std::move(found_); }

 private:
  // The best co-clusters of a region as it is. Drops the vertices that are in
  // no core, and so can be in none of a half's.
  absl::StatusOr<Solution> Match(Subgraph& region) const {
    const AttributedGraph graph = region.AsGraph(graph_);
    WEFT_ASSIGN_OR_RETURN(const PerSide<Forest> sets,
                          CandidateSets(settings_, graph,
                                        {Groups(graph.sides.left.size()),
                                         Groups(graph.sides.right.size())}));
    WEFT_ASSIGN_OR_RETURN(CoClusters found, PairSets(settings_, graph, sets));
    Solution solution = {.scores = std::move(found.scores)};
    for (const double score : solution.scores) solution.total += score;
    for (size_t i = 0; i < region.size(); ++i) {
      if (found.labels[i] != kNoCluster)
        solution.members.emplace_back(region.vertices[i], found.labels[i]);
    }

    Groups is_of_use;
    for (const Side side : kSides) {
      for (const int32_t node : sets[side].node_of)
        is_of_use.push_back(node == kNoCluster || sets[Other(side)].size() == 0
                                ? kNoCluster
                                : 0);
    }
    region = std::move(region.Split(is_of_use, 1).front());
    return solution;
  }

  absl::StatusOr<Solution> Descend(const Subgraph& region, Solution whole,
                                   int patience) const {
    size_t smallest = 0;
    for (const Side side : kSides)
      smallest += graph_.links[side] ? settings_.mu + 1 : 1;
    if (patience == 0 || region.size() < 2 * smallest) return whole;
    WEFT_RETURN_IF_ERROR(settings_.workspace.CheckCancelled());

    WEFT_ASSIGN_OR_RETURN(const Groups sides, Bisect(settings_, region));
    std::vector<Subgraph> halves = region.Split(sides, 2);
    if (halves[0].size() == 0 || halves[1].size() == 0) return whole;
    Solution matched[2];
    for (const int i : {0, 1}) {
      WEFT_ASSIGN_OR_RETURN(matched[i], Match(halves[i]));
    }
    patience = matched[0].total + matched[1].total > whole.total ? kPatience
                                                                 : patience - 1;
    Solution split;
    for (const int i : {0, 1}) {
      WEFT_ASSIGN_OR_RETURN(
          Solution best, Descend(halves[i], std::move(matched[i]), patience));
      split.Add(std::move(best));
    }
    return split.total > whole.total ? std::move(split) : std::move(whole);
  }

  const AbcSettings& settings_;
  const AttributedGraph& graph_;
  CoClusters found_;
};

// Joins each left part with a right one, so that each region is small enough to
// hold.
absl::StatusOr<Groups> FirstRegions(AbcSettings settings,
                                    const AttributedGraph& graph,
                                    size_t count) {
  if (count == 1) return Groups(graph.size());
  WEFT_ASSIGN_OR_RETURN(PerSide<Groups> parts,
                        PartitionSides(settings, graph, {count, count}));
  // Parts are paired by modularity, because whole parts are too sparse for EBMD
  // to tell which belong together.
  settings.score = settings.score.As(CoClusterScore::Kind::kModularity);
  PerSide<Forest> sets;
  for (const Side side : kSides) {
    if (parts[side].empty()) {
      WEFT_ASSIGN_OR_RETURN(
          const Forest followers,
          Followers(settings, graph, side, parts[Other(side)]));
      parts[side] = followers.Trees();
    }
    sets[side] = Forest::Flat(graph, side, parts[side]);
  }
  WEFT_ASSIGN_OR_RETURN(CoClusters regions, PairSets(settings, graph, sets));
  // Left and right parts that found no match are paired in the order of their
  // vertices.
  for (const Side side : kSides) {
    Groups region_of(sets[side].size(), kNoCluster);
    auto next = static_cast<int32_t>(regions.scores.size());
    for (size_t vertex = graph.sides[side].begin;
         const int32_t part : parts[side]) {
      int32_t& region = regions.labels[vertex++];
      if (region != kNoCluster || part == kNoCluster) continue;
      if (region_of[part] == kNoCluster) region_of[part] = next++;
      region = region_of[part];
    }
  }
  return std::move(regions.labels);
}

absl::StatusOr<CoClusters> SplitRegions(const AbcSettings& settings,
                                        const AttributedGraph& graph,
                                        const Groups& regions) {
  settings.engine.BeginPhase("split");
  TopDown search(settings, graph);
  WEFT_RETURN_IF_ERROR(
      ForEachSubgraph(settings, graph.Everything(), graph.all(), regions,
                      kRegionBytesEach, [&](const Subgraph& region) {
                        settings.workspace.progress().Advance(region.size());
                        return search.Search(region);
                      }));
  return search.Take();
}

// From regions that METIS cuts.
absl::StatusOr<CoClusters> FromCut(const AbcSettings& settings,
                                   const AttributedGraph& graph, size_t parts) {
  settings.engine.BeginPhase("partition");
  WEFT_ASSIGN_OR_RETURN(const Groups regions, Remembered(settings.engine, [&] {
                          return FirstRegions(settings, graph, parts);
                        }));
  WEFT_ASSIGN_OR_RETURN(CoClusters found,
                        SplitRegions(settings, graph, regions));
  WEFT_RETURN_IF_ERROR(Adopt(settings, graph, found));
  return found;
}

// From the co-clusters of GMA. One that is too large to hold stays as it is.
absl::StatusOr<CoClusters> FromCommunities(const AbcSettings& settings,
                                           const AttributedGraph& graph) {
  WEFT_ASSIGN_OR_RETURN(const Matching start,
                        MatchGroups(settings, graph, std::nullopt));
  Groups regions = start.found.labels;
  WEFT_ASSIGN_OR_RETURN(Groups large, TakeLarge(graph.Everything(), graph.all(),
                                                kMostRegionLinks, regions));
  CoClusters kept = {std::move(large)};
  kept.scores.resize(std::ranges::max(kept.labels) + 1);
  for (size_t vertex = 0; vertex < graph.size(); ++vertex) {
    if (kept.labels[vertex] != kNoCluster)
      kept.scores[kept.labels[vertex]] =
          start.found.scores[start.found.labels[vertex]];
  }
  WEFT_ASSIGN_OR_RETURN(CoClusters found,
                        SplitRegions(settings, graph, regions));
  found.Add(kept);
  WEFT_RETURN_IF_ERROR(Adopt(settings, graph, found));
  return found.total() > start.found.total() ? found : start.found;
}

absl::StatusOr<CoClusters> SplitTopDown(Engine& engine,
                                        const ClusterOptions& options,
                                        const AttributedGraph& graph,
                                        Parameters& worked_out) {
  const AbcSettings settings(engine, options);
  const size_t parts =
      options[kParts].value_or(1 + graph.Everything().size / kMostRegionLinks);
  worked_out.emplace_back(kParts.name, parts);
  if (options[kParts]) return FromCut(settings, graph, parts);
  WEFT_ASSIGN_OR_RETURN(CoClusters first, FromCommunities(settings, graph));
  // Cutting a large graph is slow, and cuts through its communities.
  if (parts > 1 && 2 * std::ranges::count(first.labels, kNoCluster) <
                       std::ssize(first.labels))
    return first;
  WEFT_ASSIGN_OR_RETURN(CoClusters second, FromCut(settings, graph, parts));
  return second.total() > first.total() ? std::move(second) : std::move(first);
}

absl::StatusOr<Demand> TdaDemand(const Store& store,
                                 const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(Demand demand, AbcDemand(store, options));
  // The largest region, if there are as many links as edges.
  const uint64_t links = std::min(2 * store.manifest().edges, kMostRegionLinks);
  const uint64_t vertices = std::min(store.vertices(), 2 * links);
  demand.possible_bytes =
      (links + vertices) * (kRegionBytesEach + 2 * sizeof(Link)) +
      MetisBytes(links, vertices);
  return demand;
}

}  // namespace

extern const Method kAbcTda =
    AbcMethod<SplitTopDown>("abc-tda", PartitioningOptions, TdaDemand);

}  // namespace weft
