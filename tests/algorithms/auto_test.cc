// The routes of `auto`. Its accuracy on real graphs is in real_graphs_test.cc.

#include <algorithm>

#include "tests/support/graphs.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

using testing::HasSubstr;

class AutoRoutes : public testing::Test {
 protected:
  Json Run(const std::string& arguments) const {
    return Json::parse(box_.Output("weft cluster -o r --force " + arguments +
                                   "; cat r/summary.json"));
  }
  std::string RouteOf(const std::string& arguments) const {
    return Run(arguments)["parameters"]["route"];
  }
  double Nmi(const std::string& truth) const {
    return JsonNumber(box_.Output("weft evaluate r --json --truth " + truth),
                      "nmi");
  }
  static std::vector<uint64_t> SortedSizes(const Json& summary) {
    std::vector<uint64_t> sizes =
        summary["cluster_sizes"][summary["side"].get<std::string>()];
    std::ranges::sort(sizes);
    return sizes;
  }

  Sandbox box_;
};

TEST_F(AutoRoutes, TheGraphAndKChooseTheRoute) {
  box_.Output(
      "weft generate tail --right 1000 > sparse; weft generate planted --left "
      "1000 --right 400 --edges 20000 > dense");
  EXPECT_EQ(RouteOf("sparse -k 4"), "multilevel");
  EXPECT_EQ(RouteOf("sparse -k 4 --route spectral"), "spectral");
  EXPECT_EQ(RouteOf("sparse -k 4 --beta 12"), "spectral");
  EXPECT_EQ(RouteOf("dense -k 4"), "spectral");
  EXPECT_EQ(RouteOf("dense -k 4 --route multilevel"), "multilevel");
  EXPECT_EQ(RouteOf("dense -k 300"), "multilevel");
  EXPECT_EQ(
      box_.Shell("weft cluster dense -k 4 --route multilevel --beta 9").status,
      2);
}

TEST_F(AutoRoutes, ASampledGraphTakesFewPassesAndTheSameLabelsInAnyBudget) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  box_.Output(
      "weft generate planted --left 45000 --right 30000 --edges 3000000 -k 5 "
      "--truth left --right-truth right | weft convert - -o store");
  for (const std::string side : {"right", "left"}) {
    const std::string run = "store -k 5 --side " + side;
    const Json summary = Run(run);
    EXPECT_LT(summary["parameters"]["sample"], 0.5);
    EXPECT_TRUE(summary.contains("svd"));
    EXPECT_LE(summary["passes"], 12);
    EXPECT_THAT(summary["warnings"], testing::IsEmpty());
    EXPECT_LT(
        box_.PeakMebibytes(
            "weft cluster --threads 3 --memory 48M -o tight --force " + run),
        48);
    EXPECT_EQ(box_.Output("diff -rq -x summary.json r tight || true"), "");
  }
  EXPECT_GT(Nmi("left"), 0.8);
  box_.Output(
      "weft cluster store -k 3,5 -o several; cmp several/k5/left.tsv "
      "r/left.tsv");
}

TEST_F(AutoRoutes, TheSampleLosesNoneOfManyUnequalClasses) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  box_.Output(
      "weft generate planted --left 25000 --right 5000 --edges 5000000 -k 45 "
      "--truth classes | weft convert - -o store");
  for (const std::string seed : {"0", "1", "2"}) {
    EXPECT_LT(SortedSizes(Run("store -k 45 --seed " + seed)).front(), 250);
    EXPECT_GT(Nmi("classes"), 0.998) << seed;
  }
}

// A block model in which each class has 400 right vertices of its own. Other
// edges go to those of the first three.
struct Blocks {
  // Adds `size` left vertices. Each draws 30 edges, and half of them in its
  // class.
  void AddClass(int size) {
    for (const int end = rows + size; rows < end; ++rows) {
      absl::StrAppendFormat(&truth, "%d\t%d\n", rows, classes);
      for (int draw = 0; draw < 30; ++draw) {
        absl::StrAppendFormat(&edges, "%d\tw%d\n", rows,
                              draw % 2 == 0 ? 400 * classes + random.Below(400)
                                            : random.Below(1200));
      }
    }
    ++classes;
  }

  // Adds 12 left vertices without a class, which share nearly all of 30 right
  // ones.
  void AddClump() {
    const int first = rows;
    for (; rows < first + 12; ++rows) {
      absl::StrAppendFormat(&edges, "%d\tw%d\n", rows, random.Below(1200));
      for (int word = 0; word < 30; ++word) {
        if (random.Below(10) > 0)
          absl::StrAppendFormat(&edges, "%d\tc%d-%d\n", rows, first, word);
      }
    }
  }

  Random random{5};
  int rows = 0;
  uint64_t classes = 0;
  std::string edges;
  std::string truth;
};

TEST_F(AutoRoutes, AClassWithOneVertexInAHundredSurvivesTheSample) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  Blocks blocks;
  for (const int size : {54'000, 30'000, 15'000, 1'000}) blocks.AddClass(size);
  box_.Write("edges", blocks.edges);
  box_.Write("classes", blocks.truth);
  for (const std::string seed : {"0", "1", "2"}) {
    const Json summary = Run("edges -k 4 --seed " + seed);
    EXPECT_LT(summary["parameters"]["sample"], 0.5);
    EXPECT_NEAR(SortedSizes(summary).front(), 1000, 100) << seed;
    EXPECT_GT(Nmi("classes"), 0.97) << seed;
  }
}

TEST_F(AutoRoutes, TheSampleIsSizedByTheComponentsThatAreClustered) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  box_.Output(
      R"(weft generate planted --left 25000 --right 5000 --edges 2500000 > large
    seq 100000 | awk '{ print "hub" $1 % 2 "\tleaf" int($1 / 2) "\t1" }' > hubs
    weft generate planted --left 1000 --right 400 --edges 20000 > small
    seq 0 2999999 | awk '{ print "a" int($1 / 10) "\tb" int($1 / 100) "-" $1 % 10 "\t1" }' > strays)");
  EXPECT_LT(Run("large -k 5")["parameters"]["sample"], 0.5);
  EXPECT_EQ(Run("large hubs -k 5")["parameters"]["sample"], 1);
  EXPECT_EQ(Run("small strays -k 5")["parameters"]["sample"], 1);
}

// Each clump has a singular value near 1, and they crowd out the classes'.
TEST_F(AutoRoutes, ClumpsOfNearDuplicatesDoNotHideTheClasses) {
  Blocks blocks;
  for (int i = 0; i < 4; ++i) blocks.AddClass(1000);
  for (int i = 0; i < 40; ++i) blocks.AddClump();
  box_.Write("edges", blocks.edges);
  box_.Write("classes", blocks.truth);
  EXPECT_THAT(Run("edges -k 4")["warnings"], testing::IsEmpty());
  EXPECT_GT(Nmi("classes"), 0.97);

  for (const std::string method : {"hope-snem", "sre"}) {
    SCOPED_TRACE(method);
    const std::string run = "edges -k 4 --method " + method;
    EXPECT_THAT(Run(run)["warnings"].dump(),
                testing::ContainsRegex("degenerate.*try --regularize 1,"));
    EXPECT_EQ(Run(run + " --regularize 10")["parameters"]["regularize"], 10);
    EXPECT_GT(Nmi("classes"), 0.9);
  }
}

TEST_F(AutoRoutes, FindsTheClassesAndTheCommunitiesOfAHeavyTailedGraph) {
  box_.Output(R"(weft generate tail --right 20000 --truth all > edges
    awk '$2 >= 0' all | cut -f 1,2 > classes; awk '$2 >= 0' all | cut -f 1,3 > communities)");
  Run("edges -k 12");
  EXPECT_GT(Nmi("classes"), 0.75);
  const std::vector<uint64_t> sizes = SortedSizes(Run("edges -k 300"));
  EXPECT_GT(Nmi("communities"), 0.6);
  EXPECT_GT(sizes[150], 40);  // The mean is 180.
}

TEST_F(AutoRoutes, TheMultilevelRouteFillsEveryClusterOfAnyGraph) {
  for (int seed = 0; seed < Cases(45); ++seed) {
    Random random(seed);
    const size_t left = 1 + random.Below(1 + random.Below(300));
    const size_t right = 1 + random.Below(1 + random.Below(300));
    box_.Write("edges", ToTsv(RandomGraph(random, left, right,
                                          left * (1 + random.Below(4)))));
    const bool on_left = seed % 2 == 0;
    const size_t vertices = on_left ? left : right;
    const size_t k =
        seed % 5 == 0 ? vertices : 1 + random.Below(1 + random.Below(vertices));
    SCOPED_TRACE(seed);
    const std::vector<uint64_t> sizes = SortedSizes(Run(
        absl::StrFormat("edges -k %d --route multilevel --confidence --side %s",
                        k, on_left ? "left" : "right")));
    ASSERT_EQ(sizes.size(), k);
    EXPECT_GT(sizes.front(), 0);
  }
}

TEST_F(AutoRoutes, SaysSoIfTheGraphHasTooFewGroups) {
  box_.Output("seq 2000 | sed 's/$/ hub/' > star");
  EXPECT_THAT(Run("star -k 5")["notices"].dump(), HasSubstr("smaller -k"));
}

TEST_F(AutoRoutes, LabelsAreTheSameForAnyThreadsBudgetAndOrderOfLines) {
  box_.Output(absl::StrFormat(
      "weft generate tail --right %d > edges; shuf edges > shuffled",
      kSanitized ? 4'000 : 60'000));
  const std::string cluster = "weft cluster -k 12,1000 --confidence --force ";
  box_.Output(cluster + "edges --threads 1 --memory 2G -o first");
  const double peak = box_.PeakMebibytes(
      cluster + "shuffled --threads 4 --memory 64M -o other");
  EXPECT_EQ(box_.Output("diff -rq -x summary.json first other || true"), "");
  if (!kSanitized) {
    EXPECT_LT(peak, 64);
  }
}

TEST_F(AutoRoutes, AMultilevelResultServesAssignAndAWarmStart) {
  box_.Output(
      "weft generate tail --right 5000 > all; awk 'NR % 100' all > before; "
      "weft cluster before -k 12 -o first");
  const LabelMap first = ParseLabels(box_.Read("first/left.tsv"));
  EXPECT_GT(
      ShareAlike(first, ParseLabels(box_.Output("weft assign first before"))),
      0.95);
  EXPECT_EQ(Run("all -k 12 --previous first")["previous"]["warm_start"], true);
  EXPECT_GT(ShareAlike(first, ParseLabels(box_.Read("r/left.tsv"))), 0.95);
}

TEST_F(AutoRoutes, AFewTinyComponentsChangeAlmostNoLabel) {
  const char* const methods[] = {"auto", "hope", "auto", "hope-snem",
                                 "hope-fnem"};
  for (int seed = 0; seed < Cases(15); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const uint64_t k = 2 + random.Below(4);
    const char* const shape =
        seed % 5 == 2 ? "tail --right 1500"
                      : "planted --left 600 --right 300 --edges 15000";
    box_.Output(absl::StrFormat("weft generate %s -k %d --seed %d > edges",
                                shape, k, seed));
    // The most dangerous count leaves the graph with k components.
    Graph strays;
    for (uint64_t part = seed % 2 == 0 ? k - 1 : 1 + random.Below(12); part > 0;
         --part) {
      for (const auto& [ids, weight] :
           RandomGraph(random, 1 + random.Below(3), 1, 3))
        strays[{absl::StrFormat("%s-%d", ids.first, part),
                absl::StrFormat("%s-%d", ids.second, part)}] = weight;
    }
    box_.Write("strays", ToTsv(strays));
    const std::string cluster = absl::StrFormat(
        "weft cluster -k %d --method %s edges", k, methods[seed % 5]);
    EXPECT_GT(ShareAlike(ParseLabels(box_.Output(cluster)),
                         ParseLabels(box_.Output(cluster + " strays"))),
              0.98);
  }
}

}  // namespace
}  // namespace weft
