#include "tests/support/sandbox.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

class RealGraphs : public AccuracyTest {
 protected:
  std::string Edges(const std::string& graph) const {
    return Shared("data/" + graph + "/edges.tsv.gz");
  }

  // On the store called "store".
  double MeanAccuracy(const std::string& graph, const std::string& flags,
                      int seeds) const {
    double sum = 0;
    for (int seed = 0; seed < seeds; ++seed) {
      sum +=
          JsonNumber(box_.Output(absl::StrFormat(
                         "weft cluster store %s --seed %d | weft evaluate - "
                         "--json --truth %s",
                         flags, seed, Shared("data/" + graph + "/labels.tsv"))),
                     "accuracy");
    }
    return sum / seeds;
  }
};

// The references come from a double-precision NumPy implementation of the
// paper.
TEST_F(RealGraphs, HopeAndHopePlusReachTheReferenceAccuracy) {
  const std::tuple<std::string, int, std::array<double, 3>> references[] = {
      {"cora", 7, {0.578, 0.560, 0.576}},
      {"citeseer", 6, {0.647, 0.620, 0.623}},
      {"flickr", 9, {0.730, 0.742, 0.748}},
      {"blogcatalog", 6, {0.688, 0.737, 0.758}}};
  for (const auto& [graph, k, accuracies] : references) {
    box_.Output("weft convert " + Edges(graph) + " -o store --force");
    for (size_t i = 0;
         const char* method : {"hope", "hope-fnem", "hope-snem"}) {
      EXPECT_GE(MeanAccuracy(
                    graph, absl::StrFormat("-k %d --method %s", k, method), 10),
                accuracies[i++] - 0.025)
          << graph << " " << method;
    }
  }
}

TEST_F(RealGraphs, IsolatedPairsDoNotDisturbCora) {
  box_.Output("weft convert " + Edges("cora") + " -o store");
  const double alone = MeanAccuracy("cora", "-k 7 --method hope-snem", 5);
  box_.Output(
      "seq 200 | sed 's/.*/l&\\tr&/' | weft convert store - -o store --force");
  EXPECT_NEAR(MeanAccuracy("cora", "-k 7 --method hope-snem", 5), alone, 0.03);
}

TEST_F(RealGraphs, TwoStrayEdgesDoNotRuinClassic3) {
  box_.Output(R"(printf 's1\tt1\t1\ns2\tt2\t1\n' | weft convert - -o store )" +
              Edges("classic3"));
  for (const std::string method : {"auto", "hope", "hope-fnem", "hope-snem"})
    EXPECT_GE(MeanAccuracy("classic3", "-k 3 --method " + method, 1), 0.98)
        << method;
}

// Five power iterations gave 0.10 and 0.29.
TEST_F(RealGraphs, BothRoutesFindTheClassesOfSparseGraphs) {
  for (const auto& [graph, k, least] :
       {std::tuple("dblp_coauthors", 6, 0.3), {"aminer_references", 4, 0.38}}) {
    for (const char* route : {"auto", "spectral"}) {
      const std::string scores = box_.Output(absl::StrFormat(
          R"(weft cluster %s -k %d --route %s | grep -v -- -1$ > labels
           weft evaluate labels --json --truth %s/%s/labels.tsv)",
          Edges(graph), k, route, Shared("data"), graph));
      EXPECT_GE(JsonNumber(scores, "nmi"), least) << graph << " " << route;
    }
  }
}

TEST_F(RealGraphs, OneHugeWeightDoesNotRuinASparseGraph) {
  box_.Output("zcat " + Edges("dblp_venues") +
              " | awk 'NR == 5000 { $3 = 1e8 } { print $1, $2, $3 }' | weft "
              "convert - -o store");
  EXPECT_GE(MeanAccuracy("dblp_venues", "-k 4", 1), 0.9);
}

TEST_F(RealGraphs, AssignGivesEveryClusterEvenIfThereAreFewerColumns) {
  box_.Output("weft cluster -k 30 -o r " + Edges("dblp_venues"));
  EXPECT_GT(ShareAlike(ParseLabels(box_.Read("r/left.tsv")),
                       ParseLabels(box_.Output("weft assign r " +
                                               Edges("dblp_venues")))),
            0.88);
}

TEST_F(RealGraphs, ThousandsOfClustersHaveUsefulSizes) {
  EXPECT_LT(box_.PeakMebibytes("weft cluster -k 2000 --memory 256M -o r " +
                               Edges("actor_movie")),
            256);
  const std::vector<int> sizes =
      Json::parse(box_.Read("r/summary.json"))["cluster_sizes"]["left"];
  ASSERT_EQ(sizes.size(), 2000);
  EXPECT_GT(sizes.back(), 0);
  EXPECT_GE(sizes[1000], 50);
  EXPECT_LT(sizes.front(), 383'640 / 20);
}

TEST_F(RealGraphs, BetaMayExceedTheRankOfSouthernWomen) {
  for (const std::string side : {"left", "right"}) {
    const std::string summary =
        box_.Output("weft cluster " + Edges("southern_women") +
                    " -k 2 --beta 100 -o r --force --side " + side +
                    "; cat r/summary.json");
    EXPECT_GT(JsonNumber(summary, "modularity"), 0.3);  // The best is 0.321.
  }
}

TEST_F(RealGraphs, AutoBeatsThePapersTunedMean) {
  double sum = 0;
  for (const auto& [graph, k] : {std::pair("cora", "7"),
                                 {"citeseer", "6"},
                                 {"flickr", "9"},
                                 {"blogcatalog", "6"}}) {
    box_.Output("weft convert " + Edges(graph) + " -o store --force");
    sum += MeanAccuracy(graph, std::string("-k ") + k, 12);
  }
  EXPECT_GE(sum / 4, 0.7225);
}

TEST_F(RealGraphs, BrimReachesThePublishedModularities) {
  const auto modularity = [&](const std::string& graph,
                              const std::string& flags) {
    return JsonNumber(box_.Output("weft cluster " + Edges(graph) +
                                  " --method brim -o r --force " + flags +
                                  "; cat r/summary.json"),
                      "modularity");
  };
  EXPECT_NEAR(modularity("southern_women", "-k 2"), 0.32117, 1e-5);
  EXPECT_NEAR(modularity("southern_women", "-k 3"), 0.34516, 1e-5);
  EXPECT_NEAR(modularity("southern_women", "-k 4"), 0.34554, 1e-5);
  EXPECT_GE(modularity("scotland", ""), 0.705);
}

TEST_F(RealGraphs, SreDoesNotSplitOffTinyGroupsUnlessAskedTo) {
  box_.Output("weft convert " + Edges("ng20_5k") + " -o store");
  EXPECT_GE(MeanAccuracy("ng20_5k", "-k 20 --method sre", 1), 0.35);
  EXPECT_LT(
      MeanAccuracy("ng20_5k",
                   "-k 20 --method sre --split singular-value --no-refine", 1),
      0.1);
}

TEST_F(RealGraphs, SreSeparatesTopics) {
  box_.Output("weft convert " + Edges("classic3") + " -o store");
  EXPECT_GE(MeanAccuracy("classic3", "-k 3 --method sre", 1), 0.98);
  box_.Output("zcat " + Edges("ng20_5k") +
              " | awk 'NR == FNR { if ($2 ~ /^(1|8|9|14|17)$/) keep[$1]; next "
              "} $1 in keep' " +
              Shared("data/ng20_5k/labels.tsv") +
              " - | weft convert - -o store --force");
  EXPECT_GE(MeanAccuracy("ng20_5k", "-k 5 --method sre --max-weight 10", 1),
            0.82);
}

}  // namespace
}  // namespace weft
