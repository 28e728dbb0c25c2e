#include "engine/levels/aggregate.h"

#include "engine/levels/fold.h"
#include "engine/levels/fold_groups.h"
#include "engine/levels/level_writer.h"
#include "engine/tall/rows.h"
#include "engine/tall/small_matrix.h"
#include "tests/support/graphs.h"

namespace weft {
namespace {

using Lists = std::vector<std::vector<std::pair<int32_t, float>>>;

Lists ListsOf(LevelWorkers& workers, const LevelGraph& graph) {
  Lists lists(graph.size());
  for (const NodeChunk& chunk : graph.chunks()) {
    workers.reader(0).Read(
        graph, chunk, kEveryNode, kNoLookahead,
        [&](int32_t node, const Node&, const LevelReader::List& list) {
          list.ForEach(
              [&](Arc arc) { lists[node].emplace_back(arc.head, arc.weight); });
        });
  }
  Must(workers.reader(0).status());
  return lists;
}

Engine EngineFor(const Stored& stored) {
  return Must(
      Engine::Create(*stored.workspace, stored.store,
                     Must(MakePlan(*stored.workspace, stored.store, {}))));
}

// Moves all that the engine holds to scratch space, and leaves it `bytes`
// beside what a pass needs.
Reservation LeaveOnly(Engine& engine, uint64_t bytes) {
  MemoryLedger& ledger = engine.workspace().ledger();
  Must(MakeRoom(engine, ledger.budget()));
  return Must(ledger.Reserve(
      ledger.available() - engine.plan().scan_bytes - bytes, "the test"));
}

// Group 0 has too many arcs for a small window, and too many neighbours for the
// hash table. Group 1 has few neighbours, but too many arcs to be left
// unsorted.
TEST(Aggregate, AgreesWithAPlainSumWhateverTheMemory) {
  const Sandbox box;
  box.Output(
      R"(awk 'BEGIN { srand(1); for (i = 0; i < 250000; i++) print int(rand() * 50000), int(rand() * 40000), 0.1 + rand() }' > edges)");
  const Stored stored({{box.Path("edges")}}, {.memory = 256 * kMiB});
  Engine engine = EngineFor(stored);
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
  for (size_t node = 0; const auto& list : ListsOf(workers, fine)) {
    for (const auto& [head, weight] : list) {
      if (groups[node] != groups[head])
        expected[{groups[node], groups[head]}] += weight;
    }
    ++node;
  }

  const Lists roomy =
      ListsOf(workers, Must(Aggregate(workers, fine, groups, count)));
  ASSERT_GT(roomy[0].size(), HeadSums::kMostHeads);
  size_t arcs = 0;
  for (int32_t group = 0; const auto& list : roomy) {
    for (const auto& [head, weight] : list)
      ASSERT_EQ(weight, static_cast<float>(expected.at({group, head})));
    arcs += list.size();
    ++group;
  }
  EXPECT_EQ(arcs, expected.size());

  const Reservation taken =
      LeaveOnly(engine, BuildLevelBytes(count) + kMiB / 2);
  const LevelGraph spilled = Must(Aggregate(workers, fine, groups, count));
  EXPECT_FALSE(spilled.is_resident());
  EXPECT_TRUE(ListsOf(workers, spilled) == roomy);
}

// Each node has 64 arcs to anywhere, and every four nodes are a group.
TEST(Aggregate, MovesNoMoreBytesForEachArcWhenTheLevelGrows) {
  constexpr uint64_t kMemory = 2 * kMiB;
  const auto bytes_per_arc = [](uint64_t times_memory) {
    const Stored stored(Graph{{{"a", "x"}, 1}}, {.memory = 256 * kMiB});
    Engine engine = EngineFor(stored);
    const size_t nodes = times_memory * kMemory / sizeof(Arc) / 64;
    LevelWriter writer = Must(LevelWriter::Create(engine, nodes, 64 * nodes));
    Random random(1);
    std::vector<int32_t> groups;
    while (groups.size() < nodes) {
      for (int i = 0; i < 64; ++i)
        writer.Add({{Arc{static_cast<int32_t>(random.Below(nodes)), 1}}});
      writer.EndNode({64, 0});
      groups.push_back(static_cast<int32_t>(groups.size() % (nodes / 4)));
    }
    const LevelGraph fine = Must(writer.Finish());
    LevelWorkers workers = Must(LevelWorkers::Create(engine, nodes));
    const Reservation taken = LeaveOnly(engine, kMemory);
    const IoMeter& meter = stored.workspace->meter();
    const uint64_t bytes_before = meter.moved_bytes();
    const uint64_t calls_before = meter.calls;
    EXPECT_GT(Must(Aggregate(workers, fine, groups, nodes / 4)).arc_count(),
              fine.arc_count() / 2);
    EXPECT_LT(meter.calls - calls_before, fine.arc_count() / 200);
    return static_cast<double>(meter.moved_bytes() - bytes_before) /
           static_cast<double>(fine.arc_count());
  };
  const double small = bytes_per_arc(4);
  const double large = bytes_per_arc(32);
  EXPECT_GT(small, 4);
  EXPECT_LT(large, 2 * small);
  EXPECT_LT(large, 12);
}

TEST(FoldGroups, HasTheWeightsBetweenTheGroups) {
  Random random(3);
  const Graph graph = RandomGraph(random, 300, 200, 3000);
  const Stored stored(graph);
  Engine engine = EngineFor(stored);
  PerSide<Labels> groups;
  PerSide<std::map<std::string, int32_t>> group_of;
  for (const Side side : kSides) {
    std::vector<int32_t> values;
    for (const std::string& id : stored.Ids(side))
      values.push_back(group_of[side][id] =
                           static_cast<int32_t>(random.Below(20)));
    groups[side] = Must(Labels::Create(engine, values.size()));
    Must(groups[side].Set(0, values));
  }
  Matrix between = Matrix::Zero(20, 20);
  for (const auto& [ids, weight] : graph)
    between(group_of.left[ids.first], group_of.right[ids.second]) += weight;

  const FoldedGraph folded = Must(FoldGroups(engine, std::move(groups), 20));
  LevelWorkers workers = Must(LevelWorkers::Create(engine, 20));
  for (int32_t group = 0; const auto& list : ListsOf(workers, folded.graph)) {
    EXPECT_EQ(list.size(), 19);
    for (const auto& [head, weight] : list)
      EXPECT_NEAR(weight / LevelScale(stored.store),
                  between(group, head) + between(head, group), 1e-3);
    ++group;
  }
  between /= between.sum();
  EXPECT_NEAR(folded.Modularity(folded.graph, 1),
              between.trace() -
                  (between.colwise().sum() * between.rowwise().sum()).value(),
              1e-6);
}

TEST(Fold, KeepsTheModularityOfEachLeafWithItsNeighbour) {
  // A square, a leaf on it, and a pair.
  const Stored stored(Graph{{{"a", "x"}, 1},
                            {{"a", "y"}, 1},
                            {{"b", "x"}, 1},
                            {{"b", "y"}, 1},
                            {{"leaf", "x"}, 2},
                            {{"p", "q"}, 4}});
  Engine engine = EngineFor(stored);
  const FoldedGraph folded = Must(Fold(engine));
  EXPECT_EQ(folded.graph.size(), 4);
  EXPECT_EQ(folded.pairs, 1);
  EXPECT_DOUBLE_EQ(folded.Modularity(folded.graph, 1),
                   (2 + 4) / 10.0 - (2 * 4 + 4 * 4) / 100.0);
}

}  // namespace

}  // namespace weft
