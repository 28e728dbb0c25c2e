#include "algorithms/quality/agreement.h"

#include <numeric>

#include "algorithms/quality/matching.h"
#include "engine/random.h"
#include "tests/support/sandbox.h"

namespace weft {
namespace {

Contingency Join(const std::string& labels, const std::string& truth) {
  const Sandbox box;
  return Must(JoinLabelTables(*Must(Workspace::Create({})),
                              box.Write("labels", labels),
                              box.Write("truth", truth)));
}

TEST(Agreement, MatchesScikitLearn) {
  const Contingency table =
      Join("id\tcluster\na\t0\nb\t0\nc\t1\nd\t1\ne\t2\nf\t2\nextra\t2\n",
           "a,big cats\nb,big cats\nc,big cats\nd,dogs\ne,dogs\nf,dogs\n");
  EXPECT_EQ(table.only_in_labels, 1);
  const Agreement agreement = MeasureAgreement(table);
  EXPECT_DOUBLE_EQ(agreement.accuracy, 4.0 / 6);
  EXPECT_DOUBLE_EQ(agreement.f1, 0.8);
  EXPECT_NEAR(agreement.nmi, 0.515804, 1e-6);
  EXPECT_NEAR(agreement.ari, 0.242424, 1e-6);
  EXPECT_NEAR(agreement.rand, 0.666667, 1e-6);
}

TEST(Agreement, IsPerfectForOneGroupOrOneVertex) {
  for (const char* table : {"a\t0\n", "a\t0\nb\t0\n"}) {
    const Agreement agreement = MeasureAgreement(Join(table, table));
    EXPECT_THAT((std::array{agreement.accuracy, agreement.f1, agreement.nmi,
                            agreement.ari, agreement.rand}),
                testing::Each(1));
  }
}

TEST(Agreement, NoClusterIsNeverRight) {
  EXPECT_EQ(MeasureAgreement(Join("a\t-1\nb\t0\n", "a\tx\nb\ty\n")).accuracy,
            0.5);
}

TEST(Agreement, JaccardAllowsOverlap) {
  const Contingency table =
      Join("a\t0\nb\t0\nb\t1\nc\t1\nd\t1\n", "a\tx\nb\tx\nb\ty\nc\ty\nd\tz\n");
  EXPECT_TRUE(table.overlapping);
  EXPECT_DOUBLE_EQ(JaccardQuality(table), (1 + 2.0 / 3 + 1.0 / 3) / 3);
}

TEST(Matching, IsAsHeavyAsTheBestPermutation) {
  for (uint64_t seed = 0; seed < 50; ++seed) {
    Random random(seed);
    int64_t weights[5][5] = {};
    std::vector<WeightedPair> pairs;
    for (uint32_t i = 0; i < 25; ++i) {
      if (random.Below(2) == 0)
        pairs.push_back({i / 5, i % 5,
                         weights[i / 5][i % 5] =
                             static_cast<int64_t>(1 + random.Below(20))});
    }
    int64_t best = 0;
    std::array order = {0, 1, 2, 3, 4};
    do {
      int64_t sum = 0;
      for (int a = 0; a < 5; ++a) sum += weights[a][order[a]];
      best = std::max(best, sum);
    } while (std::ranges::next_permutation(order).found);
    int64_t matched = 0;
    for (const size_t i : HeaviestMatching(pairs)) matched += pairs[i].weight;
    EXPECT_EQ(matched, best) << seed;
  }
}

}  // namespace
}  // namespace weft
