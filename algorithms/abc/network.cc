#include "algorithms/abc/network.h"

#include <algorithm>
#include <numeric>
#include <set>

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
  return Network(std::move(node_of), std::move(multilevel));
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

template <typename Wanted, typename Visit>
absl::Status Network::VisitArcsInside(const NodeChunk& chunk,
                                      const Groups& labels, Wanted wanted,
                                      Visit visit) {
  LevelReader& reader = multilevel_.workers().reader(0);
  reader.Read(
      multilevel_.folded().graph, chunk,
      [&](size_t node) { return labels[node] != kNoCluster && wanted(node); },
      kNoLookahead,
      [&](int32_t node, const Node&, const LevelReader::List& arcs) {
        const int32_t part = labels[node];
        arcs.ForEach([&](Arc arc) {
          if (labels[arc.head] == part) visit(node, arc.head);
        });
      });
  return reader.status();
}

absl::Status Network::Peel(size_t mu, Groups& labels) {
  const std::span chunks = multilevel_.folded().graph.chunks();
  std::vector<uint32_t> degrees(labels.size());
  // The chunks that may have a node with under mu links. Taking them in turn
  // lets such nodes gather between two readings of one.
  std::set<size_t> waiting;
  for (size_t i = 0; i < chunks.size(); ++i) {
    WEFT_RETURN_IF_ERROR(
        VisitArcsInside(chunks[i], labels, kEveryNode,
                        [&](int32_t node, int32_t) { ++degrees[node]; }));
    waiting.insert(i);
  }
  Groups falling;
  for (size_t next = 0; !waiting.empty(); ++next) {
    const auto found = waiting.lower_bound(next);
    next = waiting.extract(found != waiting.end() ? found : waiting.begin())
               .value();
    falling.clear();
    const auto falls = [&](size_t node) {
      if (degrees[node] < mu) falling.push_back(static_cast<int32_t>(node));
      return degrees[node] < mu;
    };
    WEFT_RETURN_IF_ERROR(VisitArcsInside(
        chunks[next], labels, falls, [&](int32_t, size_t other) {
          if (degrees[other]-- == mu)
            waiting.insert(std::ranges::upper_bound(chunks, other, {},
                                                    [](const NodeChunk& chunk) {
                                                      return chunk.nodes.end;
                                                    }) -
                           chunks.begin());
        }));
    for (const int32_t node : falling) labels[node] = kNoCluster;
  }
  return absl::OkStatus();
}

absl::StatusOr<Groups> Network::ConnectedCores(const Groups& parts, size_t mu) {
  const LevelGraph& graph = multilevel_.folded().graph;
  Groups labels(graph.size());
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
  const auto join = [&](int32_t node, int32_t other) {
    if (other > node) return;
    const auto [first, second] = std::minmax({leader(node), leader(other)});
    leaders[second] = first;
  };
  for (const NodeChunk& chunk : graph.chunks())
    WEFT_RETURN_IF_ERROR(VisitArcsInside(chunk, labels, kEveryNode, join));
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
