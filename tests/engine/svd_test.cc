#include "engine/spectral/svd.h"

#include <numbers>

#include "engine/tall/dense.h"
#include "tests/support/oracle.h"

namespace weft {
namespace {

TEST(Dense, ProductsAgreeWithEigenOnEverySimdTarget) {
  const Stored stored(Graph{{{"a", "b"}, 1}});
  Engine engine = MakeEngine(stored, 110);
  Random random(1);
  for (const auto& [rows, columns] :
       {std::pair(1, 1), {1100, 17}, {131, 110}}) {
    const Matrix a = RandomMatrix(random, rows, columns);
    const Matrix m =
        RandomMatrix(random, columns, columns).triangularView<Eigen::Upper>();
    const Matrix gram = a.transpose() * a;
    const Matrix product = a * m;
    OnEverySimdTarget([&] {
      EXPECT_TRUE(Must(Gram(engine, ToTall(engine, a))).isApprox(gram, 1e-6));
      EXPECT_TRUE(ToDense(Must(Times(engine, ToTall(engine, a), m)))
                      .isApprox(product, 1e-6));
    });
  }
}

TEST(Svd, AgreesWithEigenForBothSidesOnEverySimdTarget) {
  for (const auto& [left, right] : {std::pair(70, 40), {35, 60}}) {
    Random random(left);
    const Stored stored(RandomGraph(random, left, right, 500));
    const DenseSvd exact = ExactSvd(Adjacency(stored));
    Engine engine = MakeEngine(stored, 16);
    OnEverySimdTarget([&] {
      for (const Side side : kSides) {
        const SingularVectors svd =
            Must(TruncatedSvd(engine, GraphOperator({}), side,
                              {.rank = 5, .power_iterations = 20}));
        EXPECT_TRUE(svd.values.isApprox(exact.values.head(5), 1e-5));
        const Matrix overlap =
            ToDense(svd.vectors).transpose() * exact.vectors[side].leftCols(5);
        EXPECT_TRUE(overlap.cwiseAbs().isIdentity(1e-3)) << overlap;
      }
    });
  }
}

TEST(Svd, ReturnsOnlyTheRankThatThereIs) {
  Graph graph;
  for (int row = 0; row < 40; ++row) {
    for (int column = 0; column < 30; ++column)
      graph[{std::to_string(row), std::to_string(column)}] =
          row % 2 == column % 2 ? 3 : 1;
  }
  const Stored stored(graph);
  Engine engine = MakeEngine(stored, 32);
  const SingularVectors svd =
      Must(TruncatedSvd(engine, GraphOperator({}), Side::kLeft, {.rank = 20}));
  ASSERT_EQ(svd.values.size(), 2);
  EXPECT_TRUE(
      svd.values.isApprox(Eigen::Vector2d(2, 1) * std::sqrt(1200), 1e-5))
      << svd.values;
}

TEST(Svd, StopsEarlyOnlyIfTheIterationsWereLeftOpen) {
  const Sandbox box;
  box.Output("weft generate bicliques -k 3 --left 150 --right 100 > edges");
  const Stored stored(ConvertOptions{{box.Path("edges")}});
  const auto passes = [&](std::optional<size_t> iterations) {
    Engine engine = MakeEngine(stored, 16);
    const SingularVectors svd = Must(TruncatedSvd(
        engine, GraphOperator({}), Side::kRight,
        {.rank = 3, .power_iterations = iterations, .leading = 3}));
    EXPECT_NEAR(svd.values[2], std::sqrt(15000), 0.02);
    return engine.passes();
  };
  EXPECT_EQ(passes(std::nullopt), 2);
  EXPECT_EQ(passes(5), 6);
}

// A path of n vertices has the singular values 2 cos(pi j / (n + 1)), which
// crowd together under 2.
TEST(Svd, ConvergesWhereFivePowerIterationsDoNotAndSaysIfItStopsShort) {
  constexpr int kSide = 400;
  Graph path;
  for (int i = 0; i + 1 < 2 * kSide; ++i)
    path[{std::to_string((i + 1) / 2), std::to_string(i / 2)}] = 1;
  const Stored stored(path);
  const auto warned =
      testing::Contains(testing::HasSubstr("had not converged"));
  const auto error = [&](std::optional<size_t> iterations) {
    Engine engine = MakeEngine(stored, 48);
    const SingularVectors svd = Must(TruncatedSvd(
        engine, GraphOperator({}), Side::kLeft,
        {.rank = 4, .power_iterations = iterations, .leading = 4}));
    WarnIfUnconverged(engine);
    return std::abs(svd.values[3] -
                    2 * std::cos(std::numbers::pi * 4 / (2 * kSide + 1)));
  };
  EXPECT_LT(error(std::nullopt), 1e-4);
  EXPECT_THAT(stored.workspace->progress().Notices(), testing::Not(warned));
  EXPECT_GT(error(5), 1e-3);
  EXPECT_THAT(stored.workspace->progress().Notices(), warned);
}

TEST(Svd, EachPartGetsTheValuesOfItsOwnEdgesOnEverySimdTarget) {
  constexpr size_t kParts = 3;
  Random random(4);
  const Stored stored(RandomGraph(random, 150, 120, 6000));
  Engine engine = MakeEngine(stored, 16);
  PerSide<Labels> parts;
  PerSide<std::array<std::vector<int>, kParts>> members;
  for (const Side side : kSides) {
    std::vector<int32_t> labels;
    for (int vertex = 0; vertex < static_cast<int>(engine.vertices(side));
         ++vertex) {
      labels.push_back(static_cast<int32_t>(random.Below(kParts + 1)) - 1);
      if (labels.back() != kNoCluster)
        members[side][labels.back()].push_back(vertex);
    }
    parts[side] = Must(Labels::Create(engine, labels.size()));
    Must(parts[side].Set(0, labels));
  }
  const Matrix all = Adjacency(stored);
  const auto unit = static_cast<float>(all.norm());
  const ScaledGraph graph = {.reweigh =
                                 [unit](std::span<float> weights) {
                                   for (float& weight : weights) weight /= unit;
                                 },
                             .within = &parts};
  OnEverySimdTarget([&] {
    const PartEigenpairs pairs = Must(PartwiseSvd(
        engine, graph, kParts,
        {.rank = 2, .power_iterations = 15, .leading = 2}, /*slack=*/1));
    for (size_t part = 0; part < kParts; ++part) {
      const Vector exact =
          ExactSvd(all(members.left[part], members.right[part]) / unit)
              .values.head(2);
      EXPECT_TRUE(pairs.values[part].cwiseSqrt().isApprox(exact, 1e-4))
          << pairs.values[part].cwiseSqrt() << "\n"
          << exact;
    }
  });
}

}  // namespace
}  // namespace weft
