#include "algorithms/abc/forest.h"

#include <numeric>

#include "algorithms/abc/subgraph.h"

namespace weft {
namespace {

constexpr uint64_t kCoreBytesEach = 48;

struct CoreOrder {
  std::vector<uint32_t>
      cores;  // For each vertex, the deepest core that holds it.
  std::vector<uint32_t> vertices;  // By rising core.
};

// Batagelj and Zaversnik (2003).
CoreOrder Peel(const Adjacency& graph) {
  const size_t size = graph.size();
  CoreOrder order = {std::vector<uint32_t>(size), std::vector<uint32_t>(size)};
  std::vector<uint32_t>& degrees = order.cores;
  std::vector<uint32_t> starts(size + 1);
  std::vector<uint32_t> places(size);
  for (size_t v = 0; v < size; ++v) ++starts[degrees[v] = graph[v].size()];
  std::inclusive_scan(starts.begin(), starts.end(), starts.begin());
  for (uint32_t v = 0; v < size; ++v)
    order.vertices[places[v] = --starts[degrees[v]]] = v;
  for (const uint32_t v : order.vertices) {
    for (const uint32_t u : graph[v]) {
      if (degrees[u] <= degrees[v]) continue;
      const uint32_t first = order.vertices[starts[degrees[u]--]++];
      std::swap(order.vertices[places[u]], order.vertices[places[first]]);
      std::swap(places[u], places[first]);
    }
  }
  return order;
}

// Adds the vertices from the deepest core outwards. A component that gains some
// becomes a new node. Returns each vertex's.
Groups AddCores(const Adjacency& graph, size_t mu, Groups& parents) {
  const CoreOrder order = Peel(graph);
  Groups node_of(graph.size(), kNoCluster);
  Groups top_node = node_of;  // By leader.
  std::vector<uint32_t> leaders(graph.size());
  std::iota(leaders.begin(), leaders.end(), 0);
  const auto leader = [&](uint32_t v) {
    while (leaders[v] != v) v = leaders[v] = leaders[leaders[v]];
    return v;
  };

  for (std::span<const uint32_t> rest = order.vertices;
       !rest.empty() && order.cores[rest.back()] >= mu;) {
    const uint32_t core = order.cores[rest.back()];
    const std::span<const uint32_t> shell(
        std::ranges::lower_bound(rest, core, {},
                                 [&](uint32_t v) { return order.cores[v]; }),
        rest.end());
    rest = rest.first(rest.size() - shell.size());

    std::vector<std::pair<int32_t, uint32_t>>
        swallowed;  // A node, and a vertex of its parent.
    for (const uint32_t v : shell) {
      for (const uint32_t u : graph[v]) {
        if (order.cores[u] < core) continue;
        const uint32_t other = leader(u);
        if (top_node[other] != kNoCluster)
          swallowed.emplace_back(std::exchange(top_node[other], kNoCluster), v);
        leaders[leader(v)] = other;
      }
    }
    for (const uint32_t v : shell) {
      int32_t& node = top_node[leader(v)];
      if (node == kNoCluster) {
        node = static_cast<int32_t>(parents.size());
        parents.push_back(kNoCluster);
      }
      node_of[v] = node;
    }
    for (const auto& [child, v] : swallowed) parents[child] = node_of[v];
  }
  return node_of;
}

}  // namespace

Forest::Forest(const AttributedGraph& graph, Side side, Groups node_of,
               Groups parents)
    : node_of(std::move(node_of)),
      parents(std::move(parents)),
      extents(size()) {
  for (size_t vertex = graph.sides[side].begin;
       const int32_t node : this->node_of) {
    if (node != kNoCluster) extents[node] += {1, graph.degrees[vertex]};
    ++vertex;
  }
  for (size_t node = 0; const int32_t parent : this->parents) {
    if (parent != kNoCluster) extents[parent] += extents[node];
    ++node;
  }
}

Forest Forest::Flat(const AttributedGraph& graph, Side side, Groups groups) {
  const size_t count = groups.empty() ? 0 : std::ranges::max(groups) + 1;
  return {graph, side, std::move(groups), Groups(count, kNoCluster)};
}

Groups Forest::Trees() const {
  Groups tree_of(size());
  int32_t count = 0;
  for (size_t node = size(); node-- > 0;)
    tree_of[node] =
        parents[node] == kNoCluster ? count++ : tree_of[parents[node]];
  Groups trees = node_of;
  for (int32_t& tree : trees)
    tree = tree == kNoCluster ? kNoCluster : tree_of[tree];
  return trees;
}

absl::StatusOr<Forest> Cores(const AbcSettings& settings,
                             const AttributedGraph& graph, Side side,
                             const Groups& parts) {
  const Range vertices = graph.sides[side];
  Groups node_of(vertices.size(), kNoCluster);
  Groups parents;
  WEFT_RETURN_IF_ERROR(ForEachSubgraph(
      settings, *graph.links[side], vertices, parts, kCoreBytesEach,
      [&](const Subgraph& part) {
        const Groups nodes =
            AddCores(Adjacency(part.size(), part.links), settings.mu, parents);
        for (size_t i = 0; i < nodes.size(); ++i)
          node_of[part.vertices[i] - vertices.begin] = nodes[i];
        return absl::OkStatus();
      }));
  return Forest(graph, side, std::move(node_of), std::move(parents));
}

absl::StatusOr<Forest> InnerCores(const AbcSettings& settings,
                                  const AttributedGraph& graph, Side side,
                                  Groups cores) {
  WEFT_ASSIGN_OR_RETURN(
      const Groups large,
      TakeLarge(*graph.links[side], graph.sides[side], kMostHeldLinks, cores));
  WEFT_ASSIGN_OR_RETURN(Forest nested, Cores(settings, graph, side, cores));
  const auto first = static_cast<int32_t>(nested.size());
  for (size_t vertex = 0; vertex < large.size(); ++vertex) {
    if (large[vertex] != kNoCluster)
      nested.node_of[vertex] = first + large[vertex];
  }
  nested.parents.resize(first + std::ranges::max(large) + 1, kNoCluster);
  return Forest(graph, side, std::move(nested.node_of),
                std::move(nested.parents));
}

}  // namespace weft
