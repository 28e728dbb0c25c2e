// Each index is checked against a comparison of all pairs.

#include "io/similarity/similarity.h"

#include <cmath>
#include <numbers>
#include <set>

#include "tests/support/graphs.h"

namespace weft {
namespace {

using Pairs = std::set<std::pair<size_t, size_t>>;

class Similarity : public testing::Test {
 protected:
  static constexpr size_t kCount = 120;

  absl::StatusOr<Pairs> Build(SimilarityOptions options,
                              const std::string& table) const {
    options.attributes = box_.Write("table", table);
    WEFT_ASSIGN_OR_RETURN(const LinkStore links,
                          BuildSimilarity(*stored_.workspace, stored_.store,
                                          Side::kLeft, options, 1));
    const std::vector<std::string> ids = stored_.Ids(Side::kLeft);
    Pairs pairs;
    Must(links.Stream(*stored_.workspace)
             .for_each([&](std::span<const Link> batch) {
               for (const auto [a, b] : batch)
                 pairs.insert(std::minmax({std::stoul(ids[a].substr(1)),
                                           std::stoul(ids[b].substr(1))}));
             }));
    return pairs;
  }

  static Pairs AllPairsWhere(
      const std::function<bool(size_t, size_t)>& are_similar) {
    Pairs pairs;
    for (size_t b = 0; b < kCount; ++b) {
      for (size_t a = 0; a < b; ++a) {
        if (are_similar(a, b)) pairs.emplace(a, b);
      }
    }
    EXPECT_GT(pairs.size(), 20);
    return pairs;
  }

  // Two numbers for each vertex, within `spread` of `x` and `y`.
  std::string DrawPoints(double x, double y, double spread) {
    std::string table = "id,x,y\n";
    for (size_t i = 0; i < kCount; ++i) {
      x_[i] = x + spread * (2 * random_.Uniform() - 1);
      y_[i] = y + spread * (2 * random_.Uniform() - 1);
      absl::StrAppendFormat(&table, "l%d,%.17g,%.17g\n", i, x_[i], y_[i]);
    }
    return table;
  }

  double Distance(size_t a, size_t b) const {
    return std::hypot(x_[a] - x_[b], y_[a] - y_[b]);
  }

  Sandbox box_;
  Random random_{3};
  Graph graph_ = RandomGraph(random_, kCount, 200, 900);
  Stored stored_{graph_};
  std::array<double, kCount> x_{};
  std::array<double, kCount> y_{};
};

TEST_F(Similarity, GeoIsTheGreatCircleAcrossTheDateLine) {
  const Pairs found =
      Must(Build({.kind = "geo", .epsilon = 20}, DrawPoints(60, 180, 1)));
  EXPECT_EQ(found, AllPairsWhere([&](size_t a, size_t b) {
              constexpr double kRadian = std::numbers::pi / 180;
              const double haversine =
                  std::pow(std::sin((x_[a] - x_[b]) * kRadian / 2), 2) +
                  std::cos(x_[a] * kRadian) * std::cos(x_[b] * kRadian) *
                      std::pow(std::sin((y_[a] - y_[b]) * kRadian / 2), 2);
              return 2 * 6371.0088 * std::asin(std::sqrt(haversine)) <= 20;
            }));
}

TEST_F(Similarity, AHeaderSaysWhereTheCoordinatesAre) {
  EXPECT_EQ(Must(Build({.kind = "geo", .epsilon = 2},
                       "lng;id;town;Lat\n120,5;l1;A;30,5\n120,51;l2;B;30,"
                       "5\n121,5;l3;C;30,5\n")),
            (Pairs{{1, 2}}));
}

TEST_F(Similarity, VectorsAreComparedByDistanceAngleOrRank) {
  const std::string table = DrawPoints(0, 0, 1);
  EXPECT_EQ(
      Must(Build({.kind = "euclidean", .epsilon = 0.2}, table)),
      AllPairsWhere([&](size_t a, size_t b) { return Distance(a, b) <= 0.2; }));
  EXPECT_EQ(Must(Build({.kind = "cosine", .epsilon = 0.99}, table)),
            AllPairsWhere([&](size_t a, size_t b) {
              return std::cos(std::atan2(y_[a], x_[a]) -
                              std::atan2(y_[b], x_[b])) >= 0.99;
            }));
  const auto is_near = [&](size_t a, size_t b) {
    size_t closer = 0;  // With `a` itself.
    for (size_t c = 0; c < kCount; ++c)
      closer += Distance(a, c) < Distance(a, b) ? 1 : 0;
    return closer <= 3;
  };
  EXPECT_EQ(Must(Build({.kind = "euclidean", .nearest = 3}, table)),
            AllPairsWhere([&](size_t a, size_t b) {
              return is_near(a, b) || is_near(b, a);
            }));
}

TEST_F(Similarity, SetsAreComparedByJaccardOrByCommonNeighbours) {
  std::vector<std::set<std::string>> sets(kCount);
  for (const auto& [ids, weight] : graph_)
    sets[std::stoul(ids.first.substr(1))].insert(ids.second);
  const auto common = [&](size_t a, size_t b) -> size_t {
    return std::ranges::count_if(sets[a], [&](const std::string& item) {
      return sets[b].contains(item);
    });
  };
  EXPECT_EQ(
      Must(Build({.kind = "shared", .epsilon = 2}, "")),
      AllPairsWhere([&](size_t a, size_t b) { return common(a, b) >= 2; }));
  EXPECT_EQ(Must(Build({.kind = "jaccard", .epsilon = 0.125}, ToTsv(graph_))),
            AllPairsWhere([&](size_t a, size_t b) {
              return 8 * common(a, b) >=
                     sets[a].size() + sets[b].size() - common(a, b);
            }));
}

TEST_F(Similarity, CountsUnknownIdsAndVerticesWithoutAttributes) {
  EXPECT_EQ(Must(Build({.kind = "links"}, "l1\tl2\nl2\tl1\nl3\tstranger\n")),
            (Pairs{{1, 2}}));
  EXPECT_THAT(
      stored_.workspace->progress().Notices().back(),
      testing::HasSubstr(
          "1 row with an id that the graph lacks; no attributes for 118"));
}

TEST_F(Similarity, AMalformedRowIsAnErrorWithItsLine) {
  for (const auto& [row, cause] : {std::pair("l2\t95\t1", "latitude 95"),
                                   {"l2\tnorth\t1", "\"north\" is not"},
                                   {"l2\t1", "the row has 2 fields"},
                                   {"l1\t5\t5", "\"l1\" has other values"}}) {
    EXPECT_THAT(
        Build({.kind = "geo", .epsilon = 1},
              std::string("l0\t1\t2\nl1\t3\t4\n") + row + "\nl3\t5\t6\n"),
        IsInputError(std::string("table:3: ") + cause));
  }
}

}  // namespace
}  // namespace weft
