#include "algorithms/quality/matching.h"

#include <map>

#include "lemon/maps.h"
#include "lemon/network_simplex.h"
#include "lemon/smart_graph.h"

namespace weft {

// A cheapest circulation: hub -> a -> b -> hub, with one unit through each
// vertex.
std::vector<size_t> HeaviestMatching(const std::vector<WeightedPair>& pairs) {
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

}  // namespace weft
