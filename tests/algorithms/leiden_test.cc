#include <set>

#include "tests/support/graphs.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

using testing::AllOf;
using testing::HasSubstr;

// A few random graphs side by side, with stars, paths and pairs among them.
Graph UntidyGraph(Random& random) {
  Graph graph;
  for (uint64_t part = 1 + random.Below(6); part > 0; --part) {
    const size_t left = 1 + random.Below(1 + random.Below(120));
    const size_t right = 1 + random.Below(1 + random.Below(60));
    const std::string suffix = "-" + std::to_string(part);
    for (const auto& [ids, weight] :
         RandomGraph(random, left, right, left * (1 + random.Below(8))))
      graph[{ids.first + suffix, ids.second + suffix}] = weight;
  }
  for (uint64_t pair = random.Below(4); pair > 0; --pair)
    graph[{"p" + std::to_string(pair), "p" + std::to_string(pair)}] = 2;
  return graph;
}

// By its definition: a term for every pair of a left and a right vertex.
double DenseModularity(const Graph& graph, const PerSide<LabelMap>& labels) {
  PerSide<std::map<std::string, double>> degrees;
  double total = 0;
  for (const auto& [ids, weight] : graph) {
    degrees.left[ids.first] += weight;
    degrees.right[ids.second] += weight;
    total += weight;
  }
  double sum = 0;
  for (const auto& [u, d] : degrees.left) {
    for (const auto& [v, g] : degrees.right) {
      if (labels.left.at(u) != labels.right.at(v)) continue;
      const auto edge = graph.find({u, v});
      sum += (edge == graph.end() ? 0 : edge->second) - d * g / total;
    }
  }
  return sum / total;
}

// How many connected parts the clusters have in all.
size_t ConnectedParts(const Graph& graph, const PerSide<LabelMap>& labels) {
  std::map<std::string, std::string> parents;
  const auto root = [&](std::string vertex) {
    while (parents.contains(vertex)) vertex = parents[vertex];
    return vertex;
  };
  for (const auto& [ids, weight] : graph) {
    const std::string a = root("<" + ids.first);
    const std::string b = root(">" + ids.second);
    if (labels.left.at(ids.first) == labels.right.at(ids.second) && a != b)
      parents[a] = b;
  }
  return labels.left.size() + labels.right.size() - parents.size();
}

size_t Distinct(const PerSide<LabelMap>& labels) {
  std::set<int> clusters;
  for (const Side side : kSides) {
    for (const auto& [id, label] : labels[side]) clusters.insert(label);
  }
  EXPECT_FALSE(clusters.contains(kNoCluster));
  return clusters.size();
}

class Leiden : public testing::Test {
 protected:
  // Column `column`, from 2, of the tables r/left`suffix` and r/right`suffix`.
  PerSide<LabelMap> Column(const std::string& suffix = ".tsv",
                           size_t column = 2) const {
    PerSide<LabelMap> labels;
    for (const Side side : kSides)
      labels[side] = ParseLabels(box_.Output(absl::StrFormat(
          "cut -f 1,%d r/%s%s", column, SideName(side), suffix)));
    return labels;
  }

  Json Run(const std::string& arguments) const {
    return Json::parse(box_.Output("weft cluster -o r --force " + arguments +
                                   "; cat r/summary.json"));
  }

  double Score(const std::string& arguments, const char* key) const {
    return JsonNumber(box_.Output("weft evaluate --json " + arguments), key);
  }

  Sandbox box_;
};

TEST_F(Leiden, CommunitiesAreConnectedAndHaveTheModularityOfADenseComputation) {
  for (int seed = 0; seed < Cases(24); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph graph = UntidyGraph(random);
    box_.Write("edges", ToTsv(graph));
    const Json summary =
        Run(absl::StrFormat("edges --levels --seed %d --resolution %g", seed,
                            std::array{1.0, 0.3, 5.0}[seed % 3]));
    const PerSide<LabelMap> labels = Column();
    EXPECT_EQ(Distinct(labels), summary["k"]);
    EXPECT_NEAR(summary["modularity"].get<double>(),
                DenseModularity(graph, labels), 1e-9);

    // Each level is connected too, and lies inside the next.
    PerSide<LabelMap> finer;
    for (size_t column = 2; const size_t clusters : summary["levels"]) {
      const PerSide<LabelMap> level = Column("-levels.tsv", column++);
      EXPECT_EQ(Distinct(level), clusters);
      EXPECT_EQ(ConnectedParts(graph, level), clusters);
      std::map<int, int> parents;
      for (const Side side : kSides) {
        for (const auto& [id, label] : finer[side])
          EXPECT_EQ(parents.emplace(label, level[side].at(id)).first->second,
                    level[side].at(id));
      }
      finer = level;
    }
    EXPECT_EQ(finer, labels);
  }
}

TEST_F(Leiden, BoundedCommunitiesAreConnectedAndWithinTheirBounds) {
  for (int seed = 0; seed < Cases(16); ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const uint64_t least = 1 + random.Below(4);
    const uint64_t most = least + random.Below(12);
    const char* side = seed % 2 == 0 ? "left" : "right";
    Graph graph = UntidyGraph(random);
    for (const char* start : {"", "--previous r"}) {
      box_.Write("edges", ToTsv(graph));
      const Json summary =
          Run(absl::StrFormat("edges --min-size %d --max-size %d --side %s %s",
                              least, most, side, start));
      for (const uint64_t size : summary["cluster_sizes"][side])
        EXPECT_TRUE(size == 0 || (size >= least && size <= most)) << size;
      PerSide<LabelMap> labels = Column();
      Graph kept = graph;
      std::erase_if(kept, [&](const auto& edge) {
        return std::min(labels.left[edge.first.first],
                        labels.right[edge.first.second]) < 0;
      });
      for (const Side each : kSides)
        std::erase_if(labels[each],
                      [](const auto& entry) { return entry.second < 0; });
      EXPECT_EQ(ConnectedParts(kept, labels), Distinct(labels));
      for (int i = 0; i < 5; ++i)
        graph[{"new" + std::to_string(i), graph.rbegin()->first.second}] = 1;
    }
  }
}

TEST_F(Leiden, RunsWithoutFlagsAndSaysSo) {
  box_.Write("edges", "a x\nb x\nc y\n");
  const Outcome outcome = box_.Shell("weft cluster edges");
  EXPECT_EQ(outcome.out, "id\tcluster\na\t0\nb\t0\nc\t1\n");
  EXPECT_THAT(outcome.err,
              AllOf(HasSubstr("leiden"), HasSubstr("--resolution")));
  box_.Write("edges", "a x\n");
  EXPECT_EQ(Run("edges --levels --confidence")["k"], 1);
}

TEST_F(Leiden, WeightsDecideWhateverTheirUnit) {
  for (const char* unit : {"", "e-25", "e25"}) {
    box_.Write("edges", absl::StrFormat("a x 9%1$s\na y 1%1$s\nb x 9%1$s\nc y "
                                        "9%1$s\nd y 9%1$s\nd x 1%1$s\n",
                                        unit));
    Run("edges");
    EXPECT_THAT(
        Column().left,
        testing::AnyOf(LabelMap{{"a", 0}, {"b", 0}, {"c", 1}, {"d", 1}},
                       LabelMap{{"a", 1}, {"b", 1}, {"c", 0}, {"d", 0}}))
        << unit;
  }
  // A component stays whole even if its weight is lost beside the others'.
  box_.Write("edges", "a x 1e29\nb y 1e-29\nb z 1e-29\nc y 1e-29\nc z 1e-29\n");
  EXPECT_EQ(Run("edges")["k"], 2);
}

TEST_F(Leiden, ResolutionSetsTheSizeOfTheCommunities) {
  box_.Output("weft generate bicliques -k 64 --truth truth > edges");
  EXPECT_EQ(Run("edges --resolution 0.001")["k"], 1);
  EXPECT_LT(Run("edges")["k"], 30);  // The resolution limit joins neighbours.
  EXPECT_EQ(Run("edges --resolution 10")["k"], 64);
  EXPECT_EQ(Score("r --truth truth", "accuracy"), 1);
}

TEST_F(Leiden, LabelsAreTheSameForAnyThreadsBudgetAndOrderOfLines) {
  // In 48M the lists are spilled, and the hub's is read in pieces.
  box_.Output(absl::StrFormat(
      R"(weft generate tail --right %d --seed 5 > edges; cut -f1 edges | sort -u | awk 'NR %% 3 == 0 { print $1 "\thub\t0.3" }' > hub
         cat hub >> edges; shuf edges > shuffled)",
      kSanitized ? 10'000 : 150'000));
  const std::string cluster = "weft cluster --levels --confidence --force ";
  box_.Output(cluster + "edges --threads 1 --memory 2G -o first");
  for (const char* variant :
       {"edges --threads 2", "shuffled --threads 8", "shuffled --memory 48M"}) {
    const double peak = box_.PeakMebibytes(cluster + variant + " -o other");
    EXPECT_EQ(box_.Output("diff -rq -x summary.json first other || true"), "")
        << variant;
    if (std::string(variant).ends_with("48M") && !kSanitized) {
      EXPECT_LT(peak, 48);
    }
  }
}

TEST_F(Leiden, FindsThePlantedCommunitiesOfAHeavyTailedGraph) {
  box_.Output(
      "weft generate tail --right 10000 --truth truth > edges; cut -f 1,3 "
      "truth > communities");
  Run("edges --resolution 2");
  EXPECT_GT(Score("r --truth communities", "nmi"), 0.75);
}

TEST_F(Leiden, FindsTheClassesOfADenseNoisyGraphSmallOrLarge) {
  for (const int left : {5'000, 45'000}) {
    if (kSanitized && left > 5'000) continue;
    box_.Output(absl::StrFormat(
        "weft generate planted --left %d --truth truth --force > edges; "
        "printf 'a\\tx\\t1\\nb\\tx\\t1\\nc\\ty\\t1\\n' >> edges",
        left));
    const Json summary = Run("edges --levels");
    EXPECT_EQ(summary["k"], 8 + 2);
    EXPECT_EQ(summary["parameters"]["start"] == "sample", left > 5'000);
    EXPECT_GT(summary["levels"].size(), 1);
    EXPECT_GT(Score("r --truth truth", "accuracy"), 0.95);
    EXPECT_EQ(Column("-levels.tsv", summary["levels"].size() + 1), Column());
  }
}

TEST_F(Leiden, AGraphThatIsSampledHasTheSameLabelsHoweverItIsRun) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  box_.Output(
      "weft generate planted --left 25000 | weft convert - -o store; "
      "weft cluster store -o first --threads 1 --memory 2G");
  const Json first = Json::parse(box_.Read("first/summary.json"));
  ASSERT_EQ(first["parameters"]["start"], "sample");
  for (const char* flags :
       {"--memory 56M", "--levels --threads 5", "--previous first"})
    EXPECT_EQ(Run(std::string("store ") + flags)["labels_fingerprint"],
              first["labels_fingerprint"])
        << flags;
  EXPECT_EQ(Run("store --previous first")["previous"]["warm_start"], true);
}

TEST_F(Leiden, AGraphWithAFewHeavyEdgesIsNotSampled) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  box_.Output(
      R"(weft generate planted --left 22000 | awk '{ print $1, $2, NR % 50 ? 1 : 100 }' > edges)");
  EXPECT_NE(Run("edges")["parameters"]["start"], "sample");
  EXPECT_EQ(Run("edges --unweighted")["parameters"]["start"], "sample");
}

TEST_F(Leiden, CountsTheBytesThatItMovesAndForeseesThem) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  box_.Output("weft generate tail --right 300000 | weft convert - -o store");
  const Json summary = Run("store --memory 48M");
  const Json& io = summary["io"];
  const double edges = summary["graph"]["edges"];
  const double moved =
      io["read_bytes"].get<double>() + io["written_bytes"].get<double>();
  EXPECT_GT(io["written_bytes"], 10 * edges);
  EXPECT_LT(moved, 200 * edges);
  EXPECT_GT(moved / io["calls"].get<double>(), 8 * kKiB);
  const std::string plan =
      box_.Output("weft cluster store -o r --memory 48M --dry-run");
  const double foreseen =
      std::stod(plan.substr(plan.find("about ") + 6)) * kMiB;
  EXPECT_THAT(foreseen / moved, AllOf(testing::Gt(0.5), testing::Lt(2)));
}

TEST_F(Leiden, ADenseCoreDoesNotHideTheCommunitiesBesideIt) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  box_.Output("weft generate planted --left 42000 | weft convert - -o core");
  // One part is sparse, and the other dense with far more communities than the
  // spectral start has. Both keep nearly all their edges in their communities.
  for (const char* part :
       {"tail --right 60000", "bicliques -k 600 --left 30 --right 30"}) {
    box_.Output(absl::StrFormat(
        R"(weft generate %s | awk '{ print "u" $1, "v" $2, $3 }' > part)",
        part));
    const Json summary = Run("core part");
    const Json& sizes = summary["cluster_sizes"]["left"];
    // The core's eight classes, and at least the twelve of tail.
    EXPECT_GE(
        std::ranges::count_if(sizes, [](size_t size) { return size >= 30; }),
        8 + 12)
        << part;
  }
}

TEST_F(Leiden, ACompleteGraphIsOneCommunity) {
  for (const char* shape : {"--left 60 --right 60", "--left 3000 --right 2"}) {
    box_.Output(absl::StrFormat(
        "weft generate bicliques -k 1 %s | cut -f 1,2 | sort -u > edges",
        shape));
    EXPECT_EQ(Run("edges")["k"], 1) << shape;
  }
}

TEST_F(Leiden, ARefusalComesFirstAndNamesABudgetThatIsEnough) {
  if (kSanitized) GTEST_SKIP() << "the sanitizers' own memory counts too";
  box_.Output(
      R"(awk 'BEGIN { for (i = 0; i < 1000000; i++) print i, i "\n" i, (i + 1) % 1000000 }' | weft convert - -o store)");
  const Outcome refusal = box_.Shell("weft cluster store -o r --memory 48M");
  ASSERT_EQ(refusal.status, 4);
  EXPECT_THAT(refusal.err, testing::Not(HasSubstr("fold")));
  const double needed =
      std::stod(refusal.err.substr(refusal.err.rfind("--memory ") + 9));
  EXPECT_LT(box_.PeakMebibytes(absl::StrFormat(
                "weft cluster store -o r --memory %gM", needed)),
            needed);
}

TEST_F(Leiden, AllThatSurroundsAMethodTakesAHundredThousandClusters) {
  const int k = kSanitized ? 5'000 : 100'000;
  box_.Output(absl::StrFormat(
      R"(awk 'BEGIN { for (i = 0; i < %d; i++) print "a" i, i "\nb" i, i "\nb" i, "x" i }' | weft convert - -o store)",
      k));
  const double peak = box_.PeakMebibytes(
      "weft cluster store -o first --confidence --memory 64M");
  if (!kSanitized) {
    EXPECT_LT(peak, 64);
  }
  EXPECT_EQ(box_.Output("awk 'NR > 1 && $3 < 0.9' first/left.tsv"), "");
  EXPECT_EQ(box_.Output("weft assign first store"),
            box_.Output("cut -f 1,2 first/left.tsv"));
  EXPECT_EQ(Score("first --truth first/left.tsv", "accuracy"), 1);
  EXPECT_NEAR(Score("first --graph store", "modularity"), 1 - 1.0 / k, 1e-9);

  box_.Write("came", "new 7\nnew x7\nother stranger\n");
  const Outcome night = box_.Shell(
      "weft cluster store came --previous first -o r --memory 96M; weft report "
      "r");
  EXPECT_THAT(night.err,
              HasSubstr(absl::StrFormat("%d kept, 0 moved, 2 came", 2 * k)));
  const LabelMap labels = Column().left;
  EXPECT_EQ(labels.at("new"), labels.at("a7"));
  EXPECT_EQ(labels.at("other"), k);
  const std::string page = box_.Read("r/report.html");
  EXPECT_THAT(page, AllOf(HasSubstr("smaller clusters, with"),
                          HasSubstr("log scale"), HasSubstr("Levels")));
  EXPECT_LT(page.size(), 500'000);
}

TEST_F(Leiden, AssignWeighsANewVertexAgainstChance) {
  box_.Write("edges", "a x 50\nb x 50\nc y 1\nd y 1\n");
  Run("edges");
  const LabelMap labels = Column().left;
  box_.Write("new",
             "both x 3\nboth y 2\nbig x 1\nbig unknown 9\nlost unknown 1\n");
  EXPECT_EQ(
      ParseLabels(box_.Output("weft assign r new")),
      (LabelMap{
          {"both", labels.at("c")}, {"big", labels.at("a")}, {"lost", -1}}));
}

TEST_F(Leiden, AWarmStartKeepsNearlyAllLabels) {
  box_.Output(
      "weft generate tail --right 5000 > all; awk 'NR % 100' all > before; "
      "weft cluster before -o first");
  const double fresh = Run("all")["modularity"];
  const Json warm = Run("all --previous first");
  EXPECT_EQ(warm["previous"]["warm_start"], true);
  EXPECT_GT(warm["modularity"], fresh - 0.002);
  EXPECT_GT(ShareAlike(ParseLabels(box_.Read("first/left.tsv")), Column().left),
            0.9);
}

using LeidenOnRealGraphs = AccuracyTest;

TEST_F(LeidenOnRealGraphs, ReachesTheModularityOfTenIterationsOfIgraph) {
  const std::map<std::string, double> references = {
      {"walmart_trips", 0.5079},
      {"dblp_coauthors", 0.9233},
      {"aminer_references", 0.9012},
      {"cora_coauthors", 0.9441},
      {"dblp_venues", 0.5968},
      {"actor_movie", 0.8032},
      {"ask_ubuntu", 0.8394},
      {"youtube_groups", 0.8245},
      {"steam", 0.4111}};
  const auto modularity = [&](const std::string& graph, int seed = 0) {
    return JsonNumber(box_.Output(absl::StrFormat(
                          "weft cluster --memory 256M -o r --force --seed %d "
                          "%s/edges.tsv.gz; cat r/summary.json",
                          seed, Shared("data/" + graph))),
                      "modularity");
  };
  double lead = 0;
  for (const auto& [graph, reference] : references) {
    // This graph's modularity varies by 0.004 from seed to seed.
    const int seeds = graph == "walmart_trips" ? 4 : 1;
    double found = 0;
    for (int seed = 0; seed < seeds; ++seed)
      found += modularity(graph, seed) / seeds;
    EXPECT_GT(found, reference - 0.007) << graph;
    lead += (found - reference) / static_cast<double>(references.size());
  }
  EXPECT_GT(lead, -0.002);
  EXPECT_GE(modularity("scotland"), 0.709);
  EXPECT_NEAR(modularity("southern_women"), 0.34554, 1e-5);
}

}  // namespace

}  // namespace weft
