#include "engine/pass/pass.h"

#include "engine/tall/rows.h"
#include "tests/support/oracle.h"

namespace weft {
namespace {

TallVector<float> ToScale(Engine& engine, const Vector& factors) {
  const std::vector<float> values(factors.begin(), factors.end());
  TallVector<float> scale =
      Must(TallVector<float>::Create(engine, values.size()));
  Must(scale.Set(0, values));
  return scale;
}

TEST(Pass, AgreesWithDenseProductsOnEverySimdTarget) {
  for (const size_t width : {1, 8, 9, 16, 30, 48, 64, 70}) {
    Random random(width);
    const Stored stored(
        RandomGraph(random, 10 + random.Below(50), 10 + random.Below(50), 400));
    Engine engine = MakeEngine(stored, width);
    const Vector left = RandomMatrix(random, engine.vertices(Side::kLeft), 1);
    const Vector right = RandomMatrix(random, engine.vertices(Side::kRight), 1);
    const PerSide<TallVector<float>> scales = {ToScale(engine, left),
                                               ToScale(engine, right)};
    const ScaledGraph graph = {{&scales.left, &scales.right}};
    const Matrix dense =
        left.asDiagonal() * Adjacency(stored) * right.asDiagonal();
    const PerSide<Matrix> to = {dense, dense.transpose()};

    for (const Side side : kSides) {
      const Matrix x =
          RandomMatrix(random, engine.vertices(Other(side)), width);
      const Matrix there = to[side] * x;
      const Matrix back = to[Other(side)] * there;
      OnEverySimdTarget([&] {
        EXPECT_TRUE(
            ToDense(Must(Multiply(engine, graph, side, ToTall(engine, x))))
                .isApprox(there, 1e-6));
        if (side != stored.store.row_side()) return;
        EXPECT_TRUE(ToDense(Must(MultiplyThereAndBack(engine, graph,
                                                      ToTall(engine, x))))
                        .isApprox(back, 1e-6));
      });
    }
  }
}

TEST(Pass, LeavesOutTheRowsWhoseFactorIsZero) {
  Random random(3);
  const Stored stored(RandomGraph(random, 300, 80, 4000));
  Engine engine = MakeEngine(stored, 16);
  for (const uint64_t one_in : {5, 100000}) {
    Vector factors(300);
    for (double& factor : factors) factor = random.Below(one_in) == 0 ? 2 : 0;
    const TallVector<float> scale = ToScale(engine, factors);
    const Matrix dense = factors.asDiagonal() * Adjacency(stored);
    const Matrix x = RandomMatrix(random, 80, 16);
    EXPECT_TRUE(ToDense(Must(MultiplyThereAndBack(engine, {{&scale, nullptr}},
                                                  ToTall(engine, x))))
                    .isApprox(dense.transpose() * dense * x, 1e-6));
  }
}

TEST(Pass, ReweighsCountsAndFractionsAlikeOnEverySimdTarget) {
  Random random(5);
  const Reweigh root = [](std::span<float> weights) {
    for (float& weight : weights) weight = std::sqrt(weight);
  };
  // Counts from a wide range are stored as plain bytes, and those from a narrow
  // one compressed.
  for (const auto& [least, choices] :
       {std::pair(1.0F, 255), {1.0F, 3}, {0.5F, 9}}) {
    Graph graph = RandomGraph(random, 300, 80, 4000);
    for (auto& [ends, weight] : graph)
      weight = least + static_cast<float>(random.Below(choices));
    const Stored stored(graph);
    Engine engine = MakeEngine(stored, 16);
    const Matrix dense = Adjacency(stored).cwiseSqrt();
    const Matrix x = RandomMatrix(random, 80, 16);
    OnEverySimdTarget([&] {
      EXPECT_TRUE(ToDense(Must(MultiplyThereAndBack(engine, {.reweigh = root},
                                                    ToTall(engine, x))))
                      .isApprox(dense.transpose() * dense * x, 1e-6));
    });
  }
}

TEST(Pass, CachedPlanesAndThenMappedShardsGiveWayAndChangeNoBit) {
  Random random(4);
  const Stored stored(RandomGraph(random, 3000, 80, 40000));
  MemoryLedger& ledger = stored.workspace->ledger();
  Engine engine =
      Must(Engine::Create(*stored.workspace, stored.store,
                          Must(MakePlan(*stored.workspace, stored.store,
                                        {.width = 16, .passes = 10}))));
  ShardCache& cache = engine.shard_cache();
  const Matrix x = RandomMatrix(random, 80, 16);
  const auto product = [&] {
    return ToDense(Must(Multiply(engine, {}, Side::kLeft, ToTall(engine, x))));
  };
  const Matrix before = product();
  EXPECT_EQ(product(), before);
  const uint64_t available = ledger.available();
  uint64_t beside_cache = 0;
  {
    const ShardCache::Lease lease = cache.Borrow();
    beside_cache = ledger.available();
    EXPECT_THAT(ledger.Reserve(beside_cache + 1, "a buffer"),
                IsSpaceError("a buffer"));
    ASSERT_NE(cache.planes(), nullptr);
  }
  EXPECT_EQ(available - beside_cache,
            engine.plan().mapped_bytes + engine.plan().plane_bytes);

  constexpr uint64_t kMargin = 4 * kMiB;
  Must(ledger.Reserve(beside_cache - kMargin + 1, "a buffer"));
  EXPECT_EQ(cache.Borrow()->planes(), nullptr);
  EXPECT_NE(cache.Borrow()->mapping(0), nullptr);
  EXPECT_EQ(product(), before);

  // This matrix fits only if the mapped shards count as free.
  const uint64_t room =
      available - engine.plan().work_bytes - TallBytes::kPanelBytes;
  EXPECT_FALSE(Must(TallBytes::Create(engine, room, 1)).spilled());

  {
    const Reservation all = Must(ledger.Reserve(available, "a buffer"));
    EXPECT_EQ(cache.Borrow()->mapping(0), nullptr);
  }
  EXPECT_NE(cache.Borrow()->mapping(0), nullptr);
  EXPECT_EQ(product(), before);
}

// Several blocks and stripes, a column of 80,000 neighbours, and a row too
// large for a block.
class LopsidedGraph : public testing::Test {
 protected:
  static constexpr size_t kRows = 80000;
  static constexpr size_t kColumns = 70000;

  LopsidedGraph() {
    box_.Output(
        R"(awk 'BEGIN { for (i = 0; i < 80000; i++) printf "%d hub 0.1\n%d %d 1.5\n", i, i, i * i % 9973
                              for (j = 0; j < 69999; j++) printf "5 %d 0.1\n", j }' > edges
                   weft convert edges -o store)");
  }

  Sandbox box_;
};

TEST_F(LopsidedGraph, EveryPlanAndThreadCountGivesTheSameBits) {
  std::vector<Matrix> first;
  for (const auto& [threads, width, fused, spill] :
       {std::tuple(1, 48, true, false),
        {8, 32, true, true},
        {2, 16, false, false},
        {3, 16, false, true}}) {
    const Stored stored(ConvertOptions{{box_.Path("store")}},
                        {.memory = kGiB, .threads = threads});
    ASSERT_GT(stored.store.stripes().size(), 2);
    Plan plan = Must(MakePlan(*stored.workspace, stored.store,
                              {.width = 40, .works_within_parts = true}));
    plan.panel_width = width;
    plan.fused = fused;
    if (!fused) plan.resident_columns = kMaxStripeColumns;
    if (spill) plan.work_bytes = kGiB;
    if (spill) plan.mapped_bytes = 0;
    Engine engine = Must(Engine::Create(*stored.workspace, stored.store, plan));

    const auto scale = [&](Side side) {
      return Must(MapVertices(engine, side, [](const VertexRecord& vertex) {
        return static_cast<float>(1 / std::sqrt(vertex.degree));
      }));
    };
    const PerSide<TallVector<float>> scales = {scale(Side::kLeft),
                                               scale(Side::kRight)};
    const ScaledGraph graph = {{&scales.left, &scales.right}};
    PerSide<Labels> parts;
    for (const Side side : kSides) {
      parts[side] = Must(Labels::Create(engine, engine.vertices(side)));
      Must(MapRows(
          engine,
          [](size_t row, int32_t& part) {
            part = static_cast<int32_t>(row % 3) - 1;
          },
          parts[side]));
    }
    TallMatrix x = Must(TallMatrix::Create(engine, kColumns, 40));
    ASSERT_EQ(x.spilled(), spill);
    Must(MapRows(
        engine,
        [](size_t row, std::span<float> values) {
          for (Random random(row); float& value : values)
            value = static_cast<float>(random.Uniform());
        },
        x));
    const TallMatrix there = Must(Multiply(engine, graph, Side::kLeft, x));
    const std::vector results = {
        ToDense(there),
        ToDense(Must(Multiply(engine, graph, Side::kRight, there))),
        ToDense(Must(MultiplyThereAndBack(engine, graph, x))),
        ToDense(Must(MultiplyThereAndBack(engine, {.within = &parts}, x)))};
    if (first.empty()) first = results;
    EXPECT_TRUE(results == first) << threads << " threads";
    EXPECT_TRUE(results[1] == results[2]);
  }
}

TEST_F(LopsidedGraph, LongSumsKeepTheirPrecision) {
  const Stored stored(ConvertOptions{{box_.Path("store")}});
  Engine engine = MakeEngine(stored, 1);
  // One running float32 sum would be off by 7 parts in 10,000.
  EXPECT_NEAR(
      ToDense(Must(Multiply(engine, {}, Side::kRight,
                            ToTall(engine, Matrix::Ones(kRows, 1)))))(0, 0),
      8000, 0.8);
  EXPECT_NEAR(
      ToDense(Must(Multiply(engine, {}, Side::kLeft,
                            ToTall(engine, Matrix::Ones(kColumns, 1)))))(5, 0),
      7001.5, 2);
}

TEST_F(LopsidedGraph, ThePlanDegradesAsTheBudgetShrinks) {
  const Stored stored(ConvertOptions{{box_.Path("store")}},
                      {.memory = kGiB, .threads = 1});
  MemoryLedger& ledger = stored.workspace->ledger();
  const auto plan_in = [&](uint64_t mebibytes) {
    const Reservation rest =
        Must(ledger.Reserve(ledger.available() - mebibytes * kMiB, "the test"));
    return MakePlan(*stored.workspace, stored.store, {48, 48, 100 * kMiB});
  };
  EXPECT_EQ(Must(plan_in(200)).Describe(), "both dense blocks resident");
  EXPECT_EQ(Must(plan_in(200)).scratch_bytes, 0);
  EXPECT_EQ(Must(plan_in(16)).Describe(), "3 panels of up to 16 floats");
  EXPECT_EQ(Must(plan_in(16)).scratch_bytes, 100 * kMiB);
  EXPECT_FALSE(Must(plan_in(8)).fused);
  EXPECT_THAT(plan_in(2), IsSpaceError("it needs --memory"));
  EXPECT_THAT(
      MakePlan(*stored.workspace, stored.store, {48, 48, 900000 * kGiB}),
      IsSpaceError("needs 900000G of scratch space"));
}

}  // namespace
}  // namespace weft
