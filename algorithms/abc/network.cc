#include "algorithms/abc/network.h"

#include <algorithm>
#include <numeric>

#include "engine/levels/link_level.h"

namespace weft {
namespace {

// A level is finer if its nodes would hold at most a quarter as many links as
// the last level's by chance, and yet hold at least half as many in fact.
bool HasFinerLevel(const Hierarchy& hierarchy) {
  const Hierarchy::Level& last = hierarchy.levels.back();
  return std::ranges::any_of(hierarchy.levels, [&](const auto& level) {
    return 2 * level.inside >= last.inside &&
           4 * (level.inside - level.modularity) <=
               last.inside - last.modularity;
  });
}

}  // namespace

absl::StatusOr<Network> Network::Create(Engine& engine, const LinkStream& links,
                                        Range vertices) {
  std::vector<uint32_t> degrees(vertices.size());
  WEFT_RETURN_IF_ERROR(links.for_each([&](std::span<const Link> batch) {
    for (const auto [a, b] : batch) {
      ++degrees[a - vertices.begin];
      ++degrees[b - vertices.begin];
    }
  }));
  Groups node_of(vertices.size(), kNoCluster);
  for (int32_t vertex = 0, nodes = 0; vertex < std::ssize(degrees); ++vertex) {
    if (degrees[vertex] > 0) node_of[vertex] = nodes++;
  }
  std::erase(degrees, 0);
  const LinkStream between_nodes = Transformed(links, [&](Link& link) {
    for (uint32_t* end : {&link.a, &link.b})
      *end = node_of[*end - vertices.begin];
    return true;
  });
  WEFT_ASSIGN_OR_RETURN(FoldedGraph level,
                        LevelOfLinks(engine, between_nodes, degrees));
  WEFT_ASSIGN_OR_RETURN(
      Multilevel multilevel,
      Multilevel::FromLevel(engine, std::move(level), /*resolution=*/1));
  std::vector<uint64_t> starts(degrees.size() + 1);
  for (size_t node = 0; node < degrees.size(); ++node)
    starts[node + 1] = starts[node] + degrees[node];
  return Network(std::move(node_of), std::move(starts), std::move(multilevel));
}

absl::StatusOr<Network::Communities> Network::CommunitiesAt(double resolution,
                                                            uint64_t seed) {
  const LevelGraph& graph = multilevel_.folded().graph;
  if (resolution == 0 || graph.size() == 0)
    return Communities{ByVertex(Groups(graph.size()))};
  multilevel_.set_resolution(resolution);
  WEFT_ASSIGN_OR_RETURN(const Hierarchy found,
                        multilevel_.FromSingletons(graph, Random(seed)));
  WEFT_ASSIGN_OR_RETURN(const NodeLabels communities,
                        multilevel_.Polish(found, Random(seed, 1)));
  Groups numbers(graph.size(), kNoCluster);
  Groups parts = ByVertex(communities);
  for (int32_t count = 0; int32_t & part : parts) {
    if (part == kNoCluster) continue;
    if (numbers[part] == kNoCluster) numbers[part] = count++;
    part = numbers[part];
  }
  return Communities{std::move(parts), HasFinerLevel(found)};
}

template <typename Visit>
absl::Status Network::ForEachArcInside(const Groups& labels,
                                       Visit visit) const {
  TallReader<Arc> arcs(multilevel_.folded().graph.arcs());
  for (int32_t node = 0; node < std::ssize(labels); ++node) {
    for (uint64_t arc = starts_[node]; arc < starts_[node + 1]; ++arc) {
      const int32_t other = arcs.Next().head;
      if (labels[node] != kNoCluster && labels[node] == labels[other])
        visit(node, other);
    }
  }
  return arcs.status();
}

absl::Status Network::Peel(size_t mu, Groups& labels) const {
  std::vector<uint32_t> degrees(labels.size());
  WEFT_RETURN_IF_ERROR(ForEachArcInside(
      labels, [&](int32_t node, int32_t) { ++degrees[node]; }));
  Groups falling;
  for (int32_t node = 0; node < std::ssize(labels); ++node) {
    if (labels[node] != kNoCluster && degrees[node] < mu)
      falling.push_back(node);
  }
  std::vector<Arc> piece;
  while (!falling.empty()) {
    const int32_t node = falling.back();
    falling.pop_back();
    const int32_t part = std::exchange(labels[node], kNoCluster);
    for (uint64_t first = starts_[node];
         degrees[node] > 0 && first < starts_[node + 1];
         first += piece.size()) {
      piece.resize(Slice(first, kChunkRows, starts_[node + 1]).size());
      WEFT_RETURN_IF_ERROR(multilevel_.folded().graph.arcs().Get(first, piece));
      for (const Arc arc : piece) {
        if (labels[arc.head] == part && degrees[arc.head]-- == mu)
          falling.push_back(arc.head);
      }
    }
  }
  return absl::OkStatus();
}

absl::StatusOr<Groups> Network::ConnectedCores(const Groups& parts,
                                               size_t mu) const {
  Groups labels(starts_.size() - 1);
  for (size_t vertex = 0; vertex < parts.size(); ++vertex) {
    if (node_of_[vertex] != kNoCluster)
      labels[node_of_[vertex]] = parts[vertex];
  }
  WEFT_RETURN_IF_ERROR(Peel(mu, labels));
  // A leader is the first node of its core.
  Groups leaders(labels.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader = [&](int32_t node) {
    while (leaders[node] != node) node = leaders[node] = leaders[leaders[node]];
    return node;
  };
  WEFT_RETURN_IF_ERROR(
      ForEachArcInside(labels, [&](int32_t node, int32_t other) {
        if (other > node) return;
        const auto [first, second] = std::minmax({leader(node), leader(other)});
        leaders[second] = first;
      }));
  int32_t cores = 0;
  for (int32_t node = 0; node < std::ssize(labels); ++node) {
    if (labels[node] != kNoCluster)
      labels[node] = leader(node) == node ? cores++ : labels[leader(node)];
  }
  Groups by_vertex = ByVertex(labels);
  // A vertex without links is a 0-core of its own.
  for (size_t vertex = 0; mu == 0 && vertex < by_vertex.size(); ++vertex) {
    if (node_of_[vertex] == kNoCluster) by_vertex[vertex] = cores++;
  }
  return by_vertex;
}

Groups Network::ByVertex(std::span<const int32_t> labels) const {
  Groups groups = node_of_;
  for (int32_t& entry : groups) {
    if (entry != kNoCluster) entry = labels[entry];
  }
  return groups;
}

}  // namespace weft
