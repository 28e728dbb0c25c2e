#include "engine/levels/aggregate.h"

#include "engine/levels/fold.h"
#include "engine/tall/rows.h"
#include "tests/support/graphs.h"

namespace weft {
namespace {

using Lists = std::vector<std::vector<std::pair<int32_t, float>>>;

Lists ListsOf(Engine& engine, const LevelGraph& graph) {
  Lists lists;
  TallReader<Arc> arcs(graph.arcs());
  Must(ScanRows(
      engine,
      [&](size_t, const Node& node) {
        auto& list = lists.emplace_back(node.arcs);
        for (auto& [head, weight] : list) {
          const Arc arc = arcs.Next();
          head = arc.head;
          weight = arc.weight;
        }
      },
      graph.nodes()));
  return lists;
}

// Group 0 has too many arcs for a small window, and too many neighbours for the
// hash table. Group 1 has few neighbours, but too many arcs to be left
// unsorted.
TEST(Aggregate, AgreesWithAPlainSumWhateverTheMemory) {
  const Sandbox box;
  box.Output(
      R"(awk 'BEGIN { srand(1); for (i = 0; i < 250000; i++) print int(rand() * 50000), int(rand() * 40000), 0.1 + rand() }' > edges)");
  const Stored stored({{box.Path("edges")}}, {.memory = 256 * kMiB});
  Engine engine =
      Must(Engine::Create(*stored.workspace, stored.store,
                          Must(MakePlan(*stored.workspace, stored.store, {}))));
  const FoldedGraph folded = Must(Fold(engine));
  const LevelGraph& fine = folded.graph;
  ASSERT_EQ(fine.size(), Must(CountNodes(stored.store)));
  LevelWorkers workers = Must(LevelWorkers::Create(engine, fine.size()));

  std::vector<int32_t> groups(fine.size());
  size_t count = 2;
  for (size_t node = 0; node < groups.size(); ++node)
    groups[node] = node % 10 < 4    ? 0
                   : node % 10 == 4 ? 1
                                    : static_cast<int32_t>(count++);
  std::map<std::pair<int32_t, int32_t>, double> expected;
  for (size_t node = 0; const auto& list : ListsOf(engine, fine)) {
    for (const auto& [head, weight] : list) {
      if (groups[node] != groups[head])
        expected[{groups[node], groups[head]}] += weight;
    }
    ++node;
  }

  const Lists roomy =
      ListsOf(engine, Must(Aggregate(workers, fine, groups, count)));
  ASSERT_GT(roomy[0].size(), HeadSums::kMostHeads);
  size_t arcs = 0;
  for (int32_t group = 0; const auto& list : roomy) {
    for (const auto& [head, weight] : list)
      ASSERT_EQ(weight, static_cast<float>(expected.at({group, head})));
    arcs += list.size();
    ++group;
  }
  EXPECT_EQ(arcs, expected.size());

  MemoryLedger& ledger = stored.workspace->ledger();
  const Reservation taken = Must(ledger.Reserve(
      ledger.available() - engine.plan().scan_bytes, "the test"));
  const LevelGraph spilled = Must(Aggregate(workers, fine, groups, count));
  EXPECT_TRUE(spilled.arcs().spilled());
  EXPECT_TRUE(ListsOf(engine, spilled) == roomy);
}

TEST(Fold, KeepsTheModularityOfEachLeafWithItsNeighbour) {
  // A square, a leaf on it, and a pair.
  const Stored stored(Graph{{{"a", "x"}, 1},
                            {{"a", "y"}, 1},
                            {{"b", "x"}, 1},
                            {{"b", "y"}, 1},
                            {{"leaf", "x"}, 2},
                            {{"p", "q"}, 4}});
  Engine engine =
      Must(Engine::Create(*stored.workspace, stored.store,
                          Must(MakePlan(*stored.workspace, stored.store, {}))));
  const FoldedGraph folded = Must(Fold(engine));
  EXPECT_EQ(folded.graph.size(), 4);
  EXPECT_EQ(folded.pairs, 1);
  EXPECT_DOUBLE_EQ(folded.Modularity(folded.graph, 1),
                   (2 + 4) / 10.0 - (2 * 4 + 4 * 4) / 100.0);
}

}  // namespace

}  // namespace weft
