#include "algorithms/abc/candidates.h"

#include <bit>
#include <numeric>

#include "algorithms/abc/crossings.h"
#include "algorithms/abc/partition.h"

namespace weft {

absl::StatusOr<PerSide<Groups>> PartitionSides(const AbcSettings& settings,
                                               const AttributedGraph& graph,
                                               PerSide<size_t> parts) {
  PerSide<Groups> groups;
  if (!graph.links.left && !graph.links.right) {
    WEFT_ASSIGN_OR_RETURN(const Groups both,
                          Partition(settings, graph.edges, graph.all(),
                                    std::min(parts.left, parts.right)));
    const auto middle =
        both.begin() + static_cast<ptrdiff_t>(graph.sides.left.end);
    groups = {{both.begin(), middle}, {middle, both.end()}};
  }
  for (const Side side : kSides) {
    if (!graph.links[side]) continue;
    WEFT_ASSIGN_OR_RETURN(
        groups[side], Partition(settings, *graph.links[side], graph.sides[side],
                                parts[side]));
  }
  return groups;
}

absl::StatusOr<Forest> Followers(const AbcSettings& settings,
                                 const AttributedGraph& graph, Side side,
                                 Groups groups) {
  const Forest leaders = Forest::Flat(graph, Other(side), std::move(groups));
  Groups singles(graph.sides[side].size());
  std::iota(singles.begin(), singles.end(), 0);
  const Forest vertices = Forest::Flat(graph, side, std::move(singles));

  // A group, and a level that falls by one each time the edges grow by the root
  // of 2.
  using Key = std::pair<int32_t, int32_t>;
  std::vector<Key> keys(vertices.size(), {kNoCluster, 0});
  WEFT_RETURN_IF_ERROR(ForEachCrossing(
      settings, graph, side, vertices, leaders,
      [&](int32_t vertex, std::span<const Crossing> crossings) {
        double best = -std::numeric_limits<double>::infinity();
        for (const auto [group, edges] : crossings) {
          const double score = settings.score(edges, vertices.extents[vertex],
                                              leaders.extents[group]);
          if (score <= best) continue;
          best = score;
          keys[vertex] = {group, std::countl_zero(edges * edges)};
        }
      }));

  std::vector<Key> nodes = keys;
  std::erase(nodes, Key{kNoCluster, 0});
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  Groups parents(nodes.size(), kNoCluster);
  for (int32_t node = 1; node < std::ssize(nodes); ++node) {
    if (nodes[node - 1].first == nodes[node].first) parents[node - 1] = node;
  }
  Groups node_of(keys.size(), kNoCluster);
  for (size_t vertex = 0; vertex < keys.size(); ++vertex) {
    if (keys[vertex].first != kNoCluster)
      node_of[vertex] = static_cast<int32_t>(
          std::ranges::lower_bound(nodes, keys[vertex]) - nodes.begin());
  }
  return Forest(graph, side, std::move(node_of), std::move(parents));
}

absl::StatusOr<PerSide<Forest>> CandidateSets(const AbcSettings& settings,
                                              const AttributedGraph& graph,
                                              const PerSide<Groups>& parts,
                                              bool parts_are_cores) {
  PerSide<Forest> forests;
  if (!graph.links.left && !graph.links.right)
    forests.left = Forest::Flat(graph, Side::kLeft, parts.left);
  for (const Side side : kSides) {
    if (!graph.links[side]) continue;
    WEFT_ASSIGN_OR_RETURN(forests[side],
                          parts_are_cores
                              ? InnerCores(settings, graph, side, parts[side])
                              : Cores(settings, graph, side, parts[side]));
  }
  for (const Side side : {Side::kRight, Side::kLeft}) {
    if (graph.links[side]) continue;
    WEFT_ASSIGN_OR_RETURN(
        forests[side],
        Followers(settings, graph, side, forests[Other(side)].Trees()));
  }
  return forests;
}

}  // namespace weft
