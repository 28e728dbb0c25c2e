// The check against chance, the choice of k, damping and confidence.

#include <cmath>

#include "algorithms/check/held_out.h"
#include "algorithms/check/verdict.h"
#include "tests/support/graphs.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

using testing::HasSubstr;

TEST(Split, DividesTheEdgesAndCountsThoseThatStay) {
  Random random(30);
  const Stored whole(RandomGraph(random, 3000, 2000, 6000));
  Workspace& workspace = *whole.workspace;
  Graph first;
  OnEverySimdTarget([&] {
    const Split split = Must(Split::Of(workspace, whole.store, 1));
    const Graph training = EdgesOf(workspace, split.training);
    Graph both = EdgesOf(workspace, split.held_out);
    EXPECT_EQ(both.size(), split.held_out_edges);
    EXPECT_NEAR(both.size(), 0.1 * whole.store.manifest().edges, 75);
    both.insert(training.begin(), training.end());
    EXPECT_TRUE(both == whole.Edges());
    if (first.empty()) first = training;
    EXPECT_TRUE(training == first);

    const Stored copy(training);
    const Manifest& counts = split.training.manifest();
    EXPECT_EQ(counts.edges, training.size());
    EXPECT_EQ(counts.components, copy.store.manifest().components);
    EXPECT_NEAR(counts.total_weight, copy.store.manifest().total_weight, 1e-3);
  });
}

class Checks : public testing::Test {
 protected:
  Json Run(const std::string& arguments) const {
    return Json::parse(box_.Output("weft cluster -o r --force " + arguments +
                                   "; cat r/summary.json"));
  }
  double Nmi(const std::string& arguments) const {
    return JsonNumber(
        box_.Output("weft cluster " + arguments +
                    " > labels; weft evaluate labels --truth truth --json"),
        "nmi");
  }

  // Four fifths of the edges stay in their class. With one class, it is noise.
  void Plant(const std::string& name, int classes, int seed = 0,
             int edges = 24'000, double sigma = 0) const {
    Random random(seed);
    std::string text;
    std::string truth;
    for (int i = 0; i < edges; ++i) {
      const int left = i % (edges / 24);
      const uint64_t group =
          random.Below(5) > 0 ? left % classes : random.Below(classes);
      const double normal = std::sqrt(-2 * std::log(1 - random.Uniform())) *
                            std::cos(6.2832 * random.Uniform());
      absl::StrAppendFormat(
          &text, "u%d\ti%d\t%g\n", left,
          group * 1000 + random.Below(1 + random.Below(480 / classes)),
          std::exp(sigma * normal));
      if (i == left)
        absl::StrAppendFormat(&truth, "u%d\t%d\n", left, left % classes);
    }
    box_.Write(name, text);
    box_.Write("truth", truth);
  }

  Sandbox box_;
};

TEST_F(Checks, EveryPartitionIsToldFromNoiseAndKeepsItsLabels) {
  Plant("noise", 1);
  Plant("blocks", 4);
  for (const std::string flags :
       {"--levels", "-k 4 --side right", "-k 4 --method hope",
        "-k 4 --method hope-snem", "-k 4 --method brim", "-k 4 --method sre"}) {
    SCOPED_TRACE(flags);
    const Json noise = Run("noise " + flags);
    EXPECT_EQ(noise["check"]["verdict"], "none");
    EXPECT_THAT(noise["warnings"].dump(), HasSubstr("may be noise"));
    const Json check = Run("blocks " + flags)["check"];
    EXPECT_EQ(check["verdict"], "structure");
    // Repeats merge, and more of those lie inside the classes.
    EXPECT_NEAR(check["score"], 0.8 + 0.2 / 4 - 0.25, 0.06);
    for (size_t c = 0; c < 4; ++c) {
      EXPECT_GT(check["stability"].at(c), 0.9);
      EXPECT_NEAR(check["lift"].at(c), 0.83 / 0.25, 0.6);
    }
    const std::string labels = box_.Read("r/left.tsv");
    EXPECT_FALSE(Run("blocks --no-check " + flags).contains("check"));
    EXPECT_TRUE(box_.Read("r/left.tsv") == labels);
  }
  EXPECT_THAT(box_.Output("weft report r; cat r/report.html"),
              HasSubstr("No check against chance"));
}

TEST_F(Checks, DegreesAloneAreNoStructure) {
  Random random(3);
  std::string text;
  for (int row = 0; row < 500; ++row) {
    for (int column = 0; column < 200; ++column) {
      const double odds = std::exp((row - 250) / 80.0 + (column - 130) / 40.0);
      if (random.Uniform() < odds / (1 + odds))
        absl::StrAppendFormat(&text, "u%d\ti%d\n", row, column);
    }
  }
  box_.Write("nested", text);
  EXPECT_EQ(Run("nested")["check"]["verdict"], "none");
  // But classes that differ in degree are still classes.
  box_.Output(
      R"(awk 'BEGIN { for (n = 20; n <= 80; n *= 2) for (i = 0; i < n * n; ++i) print "u" n "." i % n "\ti" n "." int(i / n) }' > cliques)");
  EXPECT_EQ(Run("cliques")["check"]["verdict"], "structure");
}

TEST_F(Checks, RandomGraphsOfAnyShapeGetNoVerdictOfStructure) {
  for (int seed = 0; seed < Cases(24); ++seed) {
    Random random(seed);
    const size_t left = 30 + random.Below(900);
    box_.Write("edges", ToTsv(RandomGraph(random, left, 30 + random.Below(900),
                                          left * (1 + random.Below(9)))));
    EXPECT_NE(Run(seed % 2 == 0 ? "edges" : "edges -k 5")["check"]["verdict"],
              "structure")
        << seed;
  }
  box_.Output(
      "weft generate bicliques -k 3 > few; seq 3000 | sed 's/.*/&\\t&/' > "
      "pairs");
  for (const char* graph : {"few", "pairs", "pairs -k 3000"})
    EXPECT_EQ(Run(graph)["check"]["verdict"], "too_small") << graph;
}

TEST_F(Checks, AreTheSameForAnyThreadsAndBudget) {
  box_.Output(absl::StrFormat(
      "weft generate planted --left %1$d --right %1$d --edges %2$d -k 3 | weft "
      "convert - -o store",
      kSanitized ? 1'000 : 60'000, kSanitized ? 30'000 : 700'000));
  const std::string flags = "store --damp --confidence --check ";
  const Json check = Run(flags + "--threads 1")["check"];
  const std::string labels = box_.Read("r/left.tsv");
  const double peak =
      box_.PeakMebibytes("weft cluster -o r --force --memory 48M " + flags);
  EXPECT_EQ(Json::parse(box_.Read("r/summary.json"))["check"], check);
  EXPECT_TRUE(box_.Read("r/left.tsv") == labels);
  EXPECT_TRUE(kSanitized || peak < 48) << peak;
}

TEST_F(Checks, KIsChosenAtTheKneeAndStaysUntilAnotherIsClearlyBetter) {
  for (const int classes : {2, 12, 5}) {
    Plant("edges", classes);
    const Json summary = Run("edges -k auto --no-check");
    EXPECT_EQ(summary["k"], classes);
    EXPECT_EQ(summary["k_auto"]["knee"], classes);
  }
  EXPECT_THAT(box_.Output("weft report r; cat r/report.html"),
              HasSubstr("The choice of k"));
  Plant("edges", 12);
  box_.Output("mv r five; weft cluster edges -k 13 --no-check -o thirteen");
  EXPECT_EQ(Run("edges -k auto --no-check --previous thirteen")["k"], 13);
  EXPECT_EQ(Run("edges -k auto --no-check --previous five")["k"], 12);

  Plant("noise", 1);
  const Json noise = Run("noise -k auto --no-check");
  EXPECT_TRUE(noise["k_auto"]["knee"].is_null());
  EXPECT_THAT(noise["warnings"].dump(), HasSubstr("no best one"));
}

TEST_F(Checks, ASeriesSaysWhichValueItFavours) {
  Plant("edges", 4);
  for (const auto& [flags, favourite, folder] :
       {std::tuple("-k 2,4,9", "k = 4", "k9"),
        {"--resolution 20,1,0.01", "resolution = 1", "resolution0.01"}}) {
    EXPECT_THAT(box_.Output(absl::StrFormat(
                    "weft cluster edges -o r --force %s 2>&1; ls r/%s/left.tsv",
                    flags, folder)),
                HasSubstr(std::string("favours ") + favourite));
    EXPECT_THAT(box_.Read("r/scores.tsv"), HasSubstr("\theld_out\n"));
  }
}

TEST_F(Checks, DampingKeepsTheClassesUnderHeavyEdges) {
  Plant("even", 8);
  box_.Output(R"({ cat even; printf 'u0\ti1000\t300000\n'; } > giant)");
  Plant("skewed", 8, 0, 24'000, /*sigma=*/3);
  EXPECT_EQ(box_.Output("weft cluster even -q 2>&1 >labels"), "");
  for (const std::string graph : {"giant", "skewed"}) {
    EXPECT_THAT(box_.Output("weft cluster -q 2>&1 >labels " + graph),
                HasSubstr("--damp"));
    for (const char* method :
         {"", " --method brim -k 8", " --method hope-snem -k 8"})
      EXPECT_GT(Nmi(graph + " --damp" + method), 0.95) << graph << method;
  }
  const Json summary = Run("giant --damp");
  EXPECT_THAT(summary["warnings"], testing::IsEmpty());
  EXPECT_EQ(summary["graph"]["total_weight"], 324'000);
  EXPECT_GT(Run("giant -k 8 --damp")["modularity"], 0.6);
  // The model damps too.
  box_.Output(
      R"({ grep -P '^u1\t' even | sed s/u1/new/; printf 'new\ti0\t300\n'; } > new)");
  EXPECT_EQ(ParseLabels(box_.Output(
                "weft assign r new --left 1 --right 2 --weight 3"))["new"],
            ParseLabels(box_.Read("r/left.tsv"))["u1"]);
}

TEST_F(Checks, SayWhatTheVerdictDoesNotCover) {
  const Check elsewhere = {{Verdict::kStructure, 0.6, 0.01}, {0.125F, NAN}};
  EXPECT_TRUE(IsDoubtful(elsewhere));
  EXPECT_THAT(Explain(elsewhere, false), HasSubstr("perhaps not these"));
  box_.Output(
      R"(awk 'BEGIN { for (i = 0; i < 3600; ++i) print "u" i % 60 "\ti" int(i / 60) "\t" (i % 2 == int(i / 60) % 2 ? 9 : 1) }' > full)");
  for (const std::string k : {"2", "auto --no-check"})
    EXPECT_THAT(Run("full -k " + k)["warnings"].dump(),
                HasSubstr("in the weights alone"));
  box_.Output(
      "weft generate bicliques -k 4 > few; weft cluster few -k 2 -o two");
  EXPECT_EQ(Run("few -k auto --previous two")["k"], 2);
}

TEST_F(Checks, ConfidenceIsLowOnNoiseAndForANewVertexBetweenClusters) {
  Plant("noise", 1);
  Plant("blocks", 4);
  const auto median = [&](const std::string& arguments) {
    return std::stod(box_.Output("weft cluster --confidence " + arguments +
                                 " | cut -f3 | sort -g | sed -n 500p"));
  };
  box_.Write("new",
             "pure\ti0\npure\ti1\npure\ti2\npure\ti3\npure\ti4\npure\ti5\ntorn"
             "\ti0\ntorn\ti1\ntorn\ti1000\ntorn\ti1001\nlost\tx\n");
  for (const std::string flags : {"", "-k 4", "-k 4 --method hope"}) {
    EXPECT_LT(median("noise " + flags), 0.7) << flags;
    EXPECT_GT(median("blocks " + flags), 0.97) << flags;
    Run("blocks --no-check " + flags);
    std::istringstream column(
        box_.Output("weft assign r new --confidence | tail -n +2 | cut -f3"));
    double lost = 1;
    double pure = 0;
    double torn = 1;
    column >> lost >> pure >> torn;
    EXPECT_EQ(lost, 0);
    EXPECT_GT(pure, 0.85);
    EXPECT_LT(torn, 0.65);
  }
}

class ChecksOnRealGraphs : public AccuracyTest {};

TEST_F(ChecksOnRealGraphs, AboutNineInTenKeepTheirClusterAtAConfidenceOf09) {
  box_.Output("zcat " + Shared("data/lastfm2k/edges.tsv.gz") + R"( > all
      weft cluster all -k 8 --confidence | awk '$3 > 0.85 && $3 < 0.95 { print $1 "\t" $2 }' > likely
      awk 'NR % 10' all | weft cluster - -k 8 > again)");
  EXPECT_NEAR(
      JsonNumber(box_.Output("weft evaluate likely --truth again --json"),
                 "accuracy"),
      0.9, 0.09);
}

}  // namespace
}  // namespace weft
