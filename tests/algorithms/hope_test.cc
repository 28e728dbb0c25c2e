#include <set>

#include "algorithms/hope/hop_embedding.h"
#include "algorithms/points/kmeans.h"
#include "algorithms/points/rounding.h"
#include "algorithms/run/methods.h"
#include "algorithms/spectral/components.h"
#include "tests/support/oracle.h"

namespace weft {
namespace {

TEST(HopEmbedding, AgreesWithEquation8ForBothSidesOnEverySimdTarget) {
  Random random(4);
  const Stored stored(RandomGraph(random, 60, 35, 500));
  const Matrix adjacency = Adjacency(stored);
  const DenseSvd svd = ExactSvd(Normalised(adjacency));
  Engine engine = MakeEngine(stored, 16);
  const Settings settings = Must(ParseMethodOptions(
      "hope", {{"power_iterations", "30"}, {"alpha", "0.4"}, {"beta", "8"}}));
  for (const Side side : kSides) {
    const Matrix a = side == Side::kLeft ? adjacency : adjacency.transpose();
    const Matrix p = a.rowwise().sum().cwiseInverse().asDiagonal() * a;
    const Vector decay =
        (1 - 0.4) / (1 - 0.4 * svd.values.head(8).array().square());
    const Matrix exact =
        (p * svd.vectors[Other(side)].leftCols(8) * decay.asDiagonal())
            .rowwise()
            .normalized();
    const Components components = Must(SurveyComponents(engine, side, 2));
    OnEverySimdTarget([&] {
      const Matrix x = ToDense(Must(
          HopEmbedding(engine, {.k = 2, .side = side, .settings = settings},
                       components.labels)));
      // Inner products do not depend on the signs of the singular vectors.
      EXPECT_LT(
          (x * x.transpose() - exact * exact.transpose()).cwiseAbs().maxCoeff(),
          1e-3);
    });
  }
}

class Points : public testing::Test {
 protected:
  // Every way to cluster the points, the first of which is left out.
  std::vector<std::vector<int32_t>> Cluster(const Matrix& points, size_t k) {
    const TallMatrix tall = ToTall(engine_, points);
    Labels members = Must(Labels::Create(engine_, tall.rows()));
    Must(members.Set(0, {&kNoCluster, 1}));
    return {ToVector(Must(KMeans(engine_, tall, members, {k}))),
            ToVector(Must(Round(engine_, tall, members, k, Rounding::kFnem))),
            ToVector(Must(Round(engine_, tall, members, k, Rounding::kSnem)))};
  }

  Stored stored_{Graph{{{"a", "b"}, 1}}};
  Engine engine_ = MakeEngine(stored_, 32);
};

TEST_F(Points, SeparateGroupsAreFoundWhateverTheirSigns) {
  constexpr int kGroups = 18;
  Random random(2);
  Matrix points = 0.05 * RandomMatrix(random, 1500, kGroups);
  for (int row = 0; row < points.rows(); ++row)
    points(row, row % kGroups) += row % 2 == 0 ? 1 : -1;
  OnEverySimdTarget([&] {
    for (const std::vector<int32_t>& labels : Cluster(points, kGroups)) {
      EXPECT_EQ(labels[0], kNoCluster);
      EXPECT_EQ(std::set(labels.begin() + 1, labels.end()).size(), kGroups);
      for (size_t row = 1 + kGroups; row < labels.size(); ++row)
        ASSERT_EQ(labels[row], labels[row - kGroups]);
    }
  });
}

TEST_F(Points, NoClusterIsEmptyEvenIfAllPointsAreTheSame) {
  for (const std::vector<int32_t>& labels : Cluster(Matrix::Ones(7, 1), 5)) {
    EXPECT_EQ(std::set(labels.begin(), labels.end()),
              (std::set{kNoCluster, 0, 1, 2, 3, 4}));
  }
}

}  // namespace
}  // namespace weft
