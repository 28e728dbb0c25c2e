#include "algorithms/abc/attributed_graph.h"

#include "engine/checkpoints/checkpoints.h"
#include "engine/tall/vertices.h"
#include "io/similarity/similarity.h"

namespace weft {

absl::StatusOr<AttributedGraph> AttributedGraph::Load(
    Engine& engine, const ClusterOptions& options) {
  const Store& store = engine.store();
  const size_t left = store.vertices(Side::kLeft);
  AttributedGraph graph = {
      {{0, left}, {left, left + store.vertices(Side::kRight)}}};
  if (graph.size() > INT32_MAX || store.manifest().edges > UINT32_MAX)
    return UsageError("the ABC methods take up to %d vertices and %d edges",
                      INT32_MAX, UINT32_MAX);

  graph.edges =
      Transformed(StreamEdges(engine.workspace(), store), [left](Link& edge) {
        edge.b += left;
        return true;
      });
  graph.edges.for_each =
      [&engine, read = std::move(graph.edges.for_each)](LinkVisit visit) {
        engine.CountPass();
        return read(visit);
      };
  graph.degrees.resize(graph.size());
  for (const Side side : kSides) {
    const uint32_t first = graph.sides[side].begin;
    WEFT_ASSIGN_OR_RETURN(const auto degrees, NeighbourCounts(engine, side));
    WEFT_RETURN_IF_ERROR(
        degrees.Get(0, {&graph.degrees[first], degrees.rows()}));
    const SimilarityOptions similarity = SimilarityOf(options.settings, side);
    if (!similarity.constrains()) continue;

    WEFT_ASSIGN_OR_RETURN(
        const LinkStore links,
        BuildSimilarity(engine.workspace(), store, side, similarity,
                        AbcSettings(engine, options).mu));
    if (engine.checkpoints() != nullptr)
      engine.checkpoints()->DependOn(links.fingerprint());
    graph.links[side] =
        Transformed(links.Stream(engine.workspace()), [first](Link& link) {
          link = {link.a + first, link.b + first};
          return link.a != link.b;
        });
  }
  return graph;
}

LinkStream AttributedGraph::Everything() const {
  const std::array streams = {edges, links.left.value_or(LinkStream()),
                              links.right.value_or(LinkStream())};
  return {streams[0].size + streams[1].size + streams[2].size,
          [streams](LinkVisit visit) {
            for (const LinkStream& stream : streams)
              WEFT_RETURN_IF_ERROR(stream.for_each(visit));
            return absl::OkStatus();
          }};
}

AttributedGraph AttributedGraph::Unlabelled(const Groups& labels) const {
  const auto is_free = [&labels](const Link& link) {
    return labels[link.a] == kNoCluster && labels[link.b] == kNoCluster;
  };
  AttributedGraph rest = {sides, degrees, Transformed(edges, is_free)};
  for (const Side side : kSides) {
    if (links[side]) rest.links[side] = Transformed(*links[side], is_free);
  }
  return rest;
}

void CoClusters::Add(const CoClusters& more) {
  for (size_t vertex = 0; vertex < more.labels.size(); ++vertex) {
    if (more.labels[vertex] != kNoCluster)
      labels[vertex] =
          more.labels[vertex] + static_cast<int32_t>(scores.size());
  }
  scores.insert(scores.end(), more.scores.begin(), more.scores.end());
}

AbcSettings::AbcSettings(Engine& engine, const ClusterOptions& options)
    : engine(engine),
      workspace(engine.workspace()),
      score(options[kObjective] == "modularity"
                ? CoClusterScore::Kind::kModularity
                : CoClusterScore::Kind::kEbmd,
            engine.store().manifest().vertices,
            engine.store().manifest().edges),
      mu(std::min<size_t>(options[kMu], INT32_MAX)),
      seed(options.seed) {}

}  // namespace weft
