#include "tests/support/graphs.h"

#include "hwy/targets.h"

#include "io/store/store_edges.h"

namespace weft {

Graph EdgesOf(Workspace& workspace, const Store& store) {
  Graph graph;
  Must(ForEachNamedEdge(
      workspace, store, /*screen=*/{},
      [&](std::string_view left, std::string_view right, float weight) {
        EXPECT_TRUE(graph.emplace(std::pair(left, right), weight).second)
            << "a repeated edge";
        return absl::OkStatus();
      }));
  return graph;
}

Graph RandomGraph(Random& random, size_t left, size_t right, size_t edges) {
  Graph graph;
  for (size_t i = 0; i < std::max({left, right, edges}); ++i) {
    const size_t row = i < left ? i : random.Below(left);
    const size_t column = i < right ? i : random.Below(1 + random.Below(right));
    graph[{"l" + std::to_string(row), "r" + std::to_string(column)}] =
        static_cast<float>(1 + random.Below(12)) / 4;
  }
  return graph;
}

std::string ToTsv(const Graph& graph) {
  std::string text;
  for (const auto& [ids, weight] : graph)
    absl::StrAppendFormat(&text, "%s\t%s\t%.9g\n", ids.first, ids.second,
                          weight);
  return text;
}

Stored::Stored(const ConvertOptions& options, WorkspaceOptions resources)
    : workspace(Must(Workspace::Create(std::move(resources)))),
      store(Must(OpenOrConvert(*workspace, options))) {}

Stored::Stored(const Graph& graph, WorkspaceOptions resources)
    : Stored(ConvertOptions{{Sandbox().Write("graph", ToTsv(graph))}},
             std::move(resources)) {}

Graph Stored::Edges() const { return EdgesOf(*workspace, store); }

std::vector<std::string> Stored::Ids(Side side) const {
  std::vector<std::string> ids(store.vertices(side));
  Must(store.ForEachId(
      side, [&](std::string_view id, uint32_t vertex) { ids[vertex] = id; }));
  return ids;
}

absl::StatusOr<Graph> ReadText(const std::string& text,
                               const ReadOptions& options) {
  const Sandbox box;
  const auto workspace = Must(Workspace::Create({.memory = 64 * kMiB}));
  WEFT_ASSIGN_OR_RETURN(
      const Store store,
      OpenOrConvert(*workspace, {{box.Write("input", text)}, options}));
  return EdgesOf(*workspace, store);
}

void OnEverySimdTarget(const std::function<void()>& test) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    test();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace weft
