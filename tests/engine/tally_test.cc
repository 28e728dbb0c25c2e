#include "engine/tally.h"

#include "tests/support/oracle.h"

namespace weft {
namespace {

// An engine that has only `spare` bytes beside what its plan needs.
Engine TightEngine(const Stored& stored, uint64_t spare, Reservation& taken) {
  MemoryLedger& ledger = stored.workspace->ledger();
  const Demand demand = {.width = 64, .buffer_bytes = kMiB};
  const Plan roomy = Must(MakePlan(*stored.workspace, stored.store, demand));
  taken = Must(
      ledger.Reserve(ledger.budget() - roomy.least_bytes - spare, "the test"));
  return Must(
      Engine::Create(*stored.workspace, stored.store,
                     Must(MakePlan(*stored.workspace, stored.store, demand))));
}

Labels RandomLabels(Engine& engine, Random& random, Side side, size_t k) {
  std::vector<int32_t> values(engine.vertices(side));
  for (int32_t& value : values)
    value = static_cast<int32_t>(random.Below(k + 1)) - 1;
  Labels labels = Must(Labels::Create(engine, values.size()));
  Must(labels.Set(0, values));
  return labels;
}

using Weights = std::map<std::pair<size_t, int32_t>, float>;

Weights Tallied(Engine& engine, Side side, const Labels& labels, size_t k) {
  Weights weights;
  Must(Must(NeighbourLabels::Tally(engine, side, labels, k))
           .Scan(engine, [&](size_t vertex, std::span<const Arc> arcs) {
             EXPECT_TRUE(std::ranges::is_sorted(arcs, {}, &Arc::head));
             for (const Arc arc : arcs)
               weights[{vertex, arc.head}] = arc.weight;
           }));
  return weights;
}

TEST(NeighbourLabels, AgreeWithADenseCountForFewClustersAndForMany) {
  Random random(11);
  const Stored stored(RandomGraph(random, 300, 200, 3000));
  Engine engine = MakeEngine(stored, 64);
  for (const Side side : kSides) {
    const Matrix a =
        side == Side::kLeft ? Adjacency(stored) : Adjacency(stored).transpose();
    for (const size_t k : {1, 64, 65, 100'000}) {
      const Labels labels = RandomLabels(engine, random, side, k);
      Weights expected;
      for (Eigen::Index from = 0; const int32_t label : ToVector(labels)) {
        for (Eigen::Index to = 0; to < a.cols() && label != kNoCluster; ++to) {
          if (a(from, to) > 0)
            expected[{to, label}] += static_cast<float>(a(from, to));
        }
        ++from;
      }
      EXPECT_EQ(Tallied(engine, side, labels, k), expected) << k;
    }
  }
}

TEST(WeightsByCluster, AnUpdateGivesTheWeightsAndTheZerosOfAFreshTally) {
  Random random(12);
  const Stored stored(RandomGraph(random, 300, 200, 3000));
  Engine engine = MakeEngine(stored, 16);
  const Reweigh thirds = [](std::span<float> weights) {
    for (float& weight : weights) weight /= 3;
  };
  for (const Side side : kSides) {
    const Labels before = RandomLabels(engine, random, side, 9);
    Labels after = RandomLabels(engine, random, side, 9);
    Must(MapRows(
        engine,
        [](size_t vertex, int32_t& label, int32_t earlier) {
          if (vertex % 4 != 0) label = earlier;
        },
        after, before));
    TallMatrix weights =
        Must(WeightsByCluster(engine, side, before, 9, {.reweigh = thirds}));
    Must(UpdateWeightsByCluster(engine, side, before, after, thirds, weights));
    const Matrix fresh = ToDense(
        Must(WeightsByCluster(engine, side, after, 9, {.reweigh = thirds})));
    EXPECT_TRUE(ToDense(weights).isApprox(fresh, 1e-6));
    EXPECT_TRUE(
        ((ToDense(weights).array() == 0) == (fresh.array() == 0)).all());
  }
}

TEST(GroupEdges, ListsAreTheSameWhenAHubSpansSeveralWindows) {
  const Sandbox box;
  box.Output(
      R"(awk 'BEGIN { for (i = 0; i < 250000; i++) print i, "hub\n" i, i % 40000, 2 }' | awk '{ print $1, $2, 1 + NR % 3 }' > edges)");
  const auto lists = [&](Side side, uint64_t spare) {
    const Stored stored({{box.Path("edges")}}, {.memory = 256 * kMiB});
    Reservation taken;
    Engine engine = TightEngine(stored, spare, taken);
    Labels numbers = Must(Labels::Create(engine, engine.vertices(Other(side))));
    Must(MapRows(
        engine,
        [](size_t vertex, int32_t& number) {
          number = static_cast<int32_t>(vertex);
        },
        numbers));
    std::vector<std::pair<int32_t, float>> arcs;
    const TallVector<Arc> grouped = Must(GroupEdges(engine, side, numbers));
    EXPECT_EQ(grouped.spilled(), spare == 0);
    Must(ScanRows(
        engine,
        [&](size_t, Arc arc) { arcs.emplace_back(arc.head, arc.weight); },
        grouped));
    return arcs;
  };
  for (const Side side : kSides) {
    const auto roomy = lists(side, 128 * kMiB);
    ASSERT_EQ(roomy.size(), 500'000);
    // The hub is column 0, and every row's first neighbour.
    EXPECT_EQ(roomy[249'998].first, side == Side::kLeft ? 0 : 249'998);
    EXPECT_TRUE(lists(side, 0) == roomy);
  }
}

}  // namespace

}  // namespace weft
