#include "algorithms/quality/matching.h"

#include <algorithm>
#include <map>

#include "lemon/maps.h"
#include "lemon/network_simplex.h"
#include "lemon/smart_graph.h"

namespace weft {
namespace {

// A cheapest circulation: hub -> a -> b -> hub, with one unit through each
// vertex.
std::vector<size_t> MatchBySimplex(const std::vector<WeightedPair>& pairs) {
  using Graph = lemon::SmartDigraph;
  if (pairs.empty()) return {};
  Graph graph;
  const Graph::Node hub = graph.addNode();
  std::map<uint32_t, Graph::Node> sources;
  std::map<uint32_t, Graph::Node> sinks;
  std::vector<Graph::Arc> arcs;
  for (const WeightedPair& pair : pairs) {
    if (!sources.contains(pair.a))
      graph.addArc(hub, sources[pair.a] = graph.addNode());
    if (!sinks.contains(pair.b))
      graph.addArc(sinks[pair.b] = graph.addNode(), hub);
    arcs.push_back(graph.addArc(sources[pair.a], sinks[pair.b]));
  }
  Graph::ArcMap<int64_t> cost(graph, 0);
  for (size_t i = 0; i < pairs.size(); ++i) cost[arcs[i]] = -pairs[i].weight;

  lemon::NetworkSimplex<Graph, int, int64_t> simplex(graph);
  simplex.upperMap(lemon::constMap<Graph::Arc>(1)).costMap(cost).run();
  std::vector<size_t> matched;
  for (size_t i = 0; i < pairs.size(); ++i) {
    if (simplex.flow(arcs[i]) > 0) matched.push_back(i);
  }
  return matched;
}

// The two largest weights among one vertex's pairs.
struct TopTwo {
  void Add(int64_t weight) {
    second = std::max(second, std::min(first, weight));
    first = std::max(first, weight);
  }
  // The largest once a pair of `weight` is left out.
  int64_t Besides(int64_t weight) const {
    return weight == first ? second : first;
  }

  int64_t first = 0;
  int64_t second = 0;
  bool is_matched = false;
};

}  // namespace

// The simplex is slow on a hundred thousand clusters, nearly all of which have
// an obvious match. A pair that outweighs the best other pairs of both its ends
// together is in every heaviest matching, so those are taken first.
std::vector<size_t> HeaviestMatching(const std::vector<WeightedPair>& pairs) {
  std::vector<TopTwo> of_a;
  std::vector<TopTwo> of_b;
  for (const auto& [a, b, weight] : pairs) {
    if (a >= of_a.size()) of_a.resize(a + size_t{1});
    if (b >= of_b.size()) of_b.resize(b + size_t{1});
    of_a[a].Add(weight);
    of_b[b].Add(weight);
  }
  std::vector<size_t> matched;
  for (size_t i = 0; i < pairs.size(); ++i) {
    const auto [a, b, weight] = pairs[i];
    if (weight <= of_a[a].Besides(weight) + of_b[b].Besides(weight)) continue;
    matched.push_back(i);
    of_a[a].is_matched = of_b[b].is_matched = true;
  }
  std::vector<WeightedPair> rest;
  std::vector<size_t> places;
  for (size_t i = 0; i < pairs.size(); ++i) {
    if (of_a[pairs[i].a].is_matched || of_b[pairs[i].b].is_matched) continue;
    rest.push_back(pairs[i]);
    places.push_back(i);
  }
  for (const size_t i : MatchBySimplex(rest)) matched.push_back(places[i]);
  std::ranges::sort(matched);
  return matched;
}

}  // namespace weft
