// The ABC methods, checked against the definitions of Kim et al. (2022).

#include <set>
#include <sstream>

#include "tests/support/graphs.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

constexpr const char* kAbcMethods[] = {"abc-bua", "abc-gma", "abc-tda"};

using Members = std::set<std::string>;
using Similar = std::map<std::string, Members>;

std::map<int, Members> MembersByCluster(const std::string& table) {
  std::map<int, Members> clusters;
  for (const auto& [id, cluster] : ParseLabels(table)) {
    if (cluster != kNoCluster) clusters[cluster].insert(id);
  }
  return clusters;
}

bool MeetsConstraint(const Members& members, Similar similar, size_t mu) {
  std::vector<std::string> reached = {*members.begin()};
  for (size_t i = 0; i < reached.size(); ++i) {
    size_t degree = 0;
    for (const std::string& other : similar[reached[i]]) {
      if (!members.contains(other)) continue;
      ++degree;
      if (std::ranges::count(reached, other) == 0) reached.push_back(other);
    }
    if (degree < mu) return false;
  }
  return reached.size() == members.size();
}

// Equation 2.
double Ebmd(const Graph& graph, PerSide<double> vertices, const Members& left,
            const Members& right) {
  const auto edges = static_cast<double>(graph.size());
  double inside = 0;
  PerSide<double> volumes;
  for (const auto& [ids, weight] : graph) {
    inside += left.contains(ids.first) && right.contains(ids.second) ? 1 : 0;
    volumes.left += left.contains(ids.first) ? 1 : 0;
    volumes.right += right.contains(ids.second) ? 1 : 0;
  }
  const double density =
      inside / static_cast<double>(left.size() * right.size()) -
      edges / vertices.left / vertices.right;
  return inside * density / edges -
         volumes.left * volumes.right * density * density / edges / edges;
}

class Abc : public testing::Test {
 protected:
  void MakeRing() const {
    box_.Output(
        "weft generate bicliques -k 12 --left 2 --right 2 -o ring --truth "
        "left.tsv --right-truth right.tsv --left-links left.links "
        "--right-links right.links");
  }

  Similar WriteRandomLinks(Random& random, const std::string& prefix,
                           size_t vertices) const {
    Similar similar;
    std::string text;
    for (size_t i = 0, count = vertices * (1 + random.Below(5)); i < count;
         ++i) {
      const size_t first = random.Below(vertices);
      const std::string a = prefix + std::to_string(first);
      const std::string b =
          prefix + std::to_string((first + random.Below(8)) % vertices);
      text += a + "\t" + b + "\n";
      if (a == b) continue;
      similar[a].insert(b);
      similar[b].insert(a);
    }
    box_.Write(prefix + ".links", text);
    return similar;
  }

  static constexpr const char* kRingLinks =
      " --left-similarity links --left-attributes left.links "
      "--right-similarity links --right-attributes right.links";
  Sandbox box_;
};

TEST_F(Abc, ScoresTheRingOfExample3) {
  MakeRing();
  const std::string singles =
      box_.Output("weft evaluate . --graph ring --json");
  EXPECT_NEAR(JsonNumber(singles, "modularity"), 0.716, 0.001);
  EXPECT_NEAR(JsonNumber(singles, "ebmd"), 0.649, 0.001);
  const std::string pairs = box_.Output(R"(mkdir pairs
      for f in left.tsv right.tsv; do awk 'NR > 1 { print $1 "\t" int($2 / 2) }' $f > pairs/$f; done
      weft evaluate pairs --graph ring --json)" +
                                        std::string(kRingLinks));
  EXPECT_NEAR(JsonNumber(pairs, "modularity"), 0.733, 0.001);
  EXPECT_NEAR(JsonNumber(pairs, "ebmd"), 0.377, 0.001);
  EXPECT_EQ(JsonNumber(pairs, "violations"), 6);
}

TEST_F(Abc, EveryMethodFindsTheTwelveBicliques) {
  MakeRing();
  for (const std::string method :
       {"abc-gma", "abc-tda", "abc-bua", "abc-bua --centrality second-order",
        "abc-bua --centrality degree-sum",
        "abc-bua --centrality degree-product"}) {
    box_.Output("weft cluster ring --mu 1 -o r --force --method " + method +
                kRingLinks);
    EXPECT_NEAR(JsonNumber(box_.Read("r/summary.json"), "ebmd"), 0.649, 0.001)
        << method;
    EXPECT_EQ(JsonNumber(box_.Output("weft evaluate r --truth left.tsv --json"),
                         "accuracy"),
              1)
        << method;
  }
}

TEST_F(Abc, ResultsAreDisjointMeetTheConstraintAndHaveTheirEbmd) {
  size_t found = 0;
  for (uint64_t seed = 0; seed < Cases(24); ++seed) {
    Random random(seed);
    const PerSide<size_t> sizes = {3 + random.Below(90), 3 + random.Below(90)};
    const Graph graph =
        RandomGraph(random, sizes.left, sizes.right, random.Below(600));
    box_.Write("edges", ToTsv(graph));
    const PerSide<Similar> similar = {
        WriteRandomLinks(random, "l", sizes.left),
        WriteRandomLinks(random, "r", sizes.right)};
    const PerSide<bool> constrained = {seed % 4 != 1 && seed % 8 != 3,
                                       seed % 4 != 2 && seed % 8 != 3};
    const size_t mu = 1 + random.Below(3);
    std::string flags = absl::StrFormat(" --mu %d", mu);
    if (constrained.left)
      flags += " --left-similarity links --left-attributes l.links";
    if (constrained.right)
      flags += " --right-similarity links --right-attributes r.links";

    for (const std::string method : kAbcMethods) {
      SCOPED_TRACE(absl::StrFormat("seed %d, %s", seed, method));
      const std::string own =
          method == "abc-bua"
              ? ""
              : absl::StrFormat(" --parts %d --objective %s", seed % 5,
                                seed % 3 == 0 ? "modularity" : "ebmd");
      EXPECT_EQ(box_.Output("weft cluster edges -o r --force --method " +
                            method + flags + own),
                "");
      PerSide<std::map<int, Members>> clusters;
      for (const Side side : kSides) {
        const std::string table =
            box_.Read(absl::StrFormat("r/%s.tsv", SideName(side)));
        ASSERT_EQ(std::ranges::count(table, '\n'), sizes[side] + 1);
        clusters[side] = MembersByCluster(table);
        for (const auto& [cluster, members] : clusters[side])
          EXPECT_TRUE(!constrained[side] ||
                      MeetsConstraint(members, similar[side], mu));
      }
      ASSERT_EQ(clusters.left.size(), clusters.right.size());
      double ebmd = 0;
      for (const auto& [cluster, members] : clusters.left)
        ebmd += Ebmd(
            graph,
            {static_cast<double>(sizes.left), static_cast<double>(sizes.right)},
            members, clusters.right.at(cluster));
      const Json summary = Json::parse(box_.Read("r/summary.json"));
      EXPECT_NEAR(summary["ebmd"], ebmd, 1e-9);
      EXPECT_EQ(summary["k"], clusters.left.size());
      found += clusters.left.size();
    }
  }
  EXPECT_GT(found, Cases(200));
}

TEST_F(Abc, LabelsAreTheSameForAnyThreadsBudgetAndOrderOfLines) {
  box_.Output(
      "weft generate planted --left 3000 --right 2000 --edges 30000 -o edges "
      "--left-links links; shuf edges > edges2; shuf links > links2");
  for (const std::string method : kAbcMethods) {
    const std::string cluster =
        "weft cluster --mu 2 --left-similarity links --right-similarity shared "
        "--right-nearest 4 --method " +
        method;
    EXPECT_TRUE(
        box_.Output(cluster + " edges --left-attributes links --threads 1") ==
        box_.Output(
            cluster +
            " edges2 --left-attributes links2 --threads 4 --memory 64M"))
        << method;
  }
}

TEST_F(Abc, FindsManySmallCommunitiesWithoutBeingToldHowMany) {
  box_.Output(absl::StrFormat(
      "weft generate lfr -k %d --truth truth --left-links left.links "
      "--right-links right.links | weft convert - -o store",
      kSanitized ? 12 : 250));
  const std::string flags = std::string(" --mu 3") + kRingLinks;
  for (const std::string method : {"abc-gma", "abc-tda"}) {
    SCOPED_TRACE(method);
    box_.Output("weft cluster store -o r --force --method " + method + flags);
    const std::string scores = box_.Output(
        "grep -v -- -1$ r/left.tsv | weft evaluate - --truth truth --json");
    EXPECT_GT(JsonNumber(scores, "nmi"), 0.95);
    EXPECT_GT(JsonNumber(scores, "vertices"),
              0.9 * JsonNumber(box_.Output("weft info store --json"), "left"));
    EXPECT_EQ(
        JsonNumber(box_.Output("weft evaluate r --graph store --json" + flags),
                   "violations"),
        0);
  }
}

// As on `mag`: the links are random inside a class, so only whole classes have
// a 3-core. The larger class has too many links to hold.
TEST_F(Abc, FindsClassesWhoseLinksHaveNoCommunities) {
  if (kSanitized) GTEST_SKIP() << "too slow under the sanitizers";
  box_.Output(
      "weft generate planted -k 2 --left 420000 --right 4000 --edges 2500000 "
      "--truth truth --left-links left.links --right-links right.links | weft "
      "convert - -o store");
  const std::string flags = std::string(" --mu 3") + kRingLinks;
  box_.Output("weft cluster store -o r --method abc-tda" + flags);
  EXPECT_GT(JsonNumber(box_.Output("weft evaluate r --truth truth --json"),
                       "accuracy"),
            0.95);
  EXPECT_EQ(
      JsonNumber(box_.Output("weft evaluate r --graph store --json" + flags),
                 "violations"),
      0);
}

TEST_F(Abc, TheHubsCoClusterDoesNotAdoptEveryone) {
  box_.Output(
      "weft generate planted --left 2000 --right 400 --edges 90000 -k 4 | weft "
      "convert - -o store");
  const auto ebmd = [&](const std::string& flags) {
    return JsonNumber(
        box_.Output("weft cluster store --method abc-gma -o r --force " +
                    flags + "; weft evaluate r --graph store --json"),
        "ebmd");
  };
  EXPECT_GT(ebmd(""), ebmd("--parts 6"));
}

TEST_F(Abc, WithMuZeroAVertexNeedsNoLink) {
  box_.Write("edges", "a x\na y\nb x\nb y\nc z\nc w\nd u\nd v\n");
  box_.Write("links", "a b\n");
  EXPECT_THAT(box_.Output("weft cluster edges --method abc-gma --mu 0 "
                          "--left-similarity links --left-attributes links"),
              testing::Not(testing::HasSubstr("-1")));
}

TEST_F(Abc, SaysWhyItFoundNothing) {
  MakeRing();
  for (const std::string method : kAbcMethods) {
    EXPECT_THAT(
        box_.Shell("weft cluster ring --mu 2 --method " + method + kRingLinks)
            .err,
        testing::AllOf(
            testing::HasSubstr("no co-cluster"),
            testing::HasSubstr("12 links, and its 2-core holds 0 of the 24"),
            testing::HasSubstr("a lower --mu")))
        << method;
  }
}

TEST_F(Abc, BuaSaysUpFrontWhatItNeeds) {
  const Outcome outcome = box_.Shell(
      "weft generate planted | weft cluster - --method abc-bua --memory 48M");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_THAT(outcome.err, testing::HasSubstr("it needs --memory"));
}

using AbcOnRealGraphs = AccuracyTest;

TEST_F(AbcOnRealGraphs, TdaHasTheHighestEbmd) {
  // The last number is the EBMD of plain top-down splitting.
  for (const auto& [graph, right, least] :
       {std::tuple("gowalla",
                   "geo --right-attributes d/right_coordinates.tsv "
                   "--right-epsilon 0.3",
                   0.00734),
        {"lastfm2k",
         "jaccard --right-attributes d/right_tags.tsv --right-epsilon 0.5",
         0.000492}}) {
    box_.Output("ln -sfn " + Shared("data/") + graph +
                " d; weft convert d/edges.tsv.gz -o store --force");
    const std::string flags =
        std::string(
            " --mu 3 --left-similarity links --left-attributes "
            "d/left_links.tsv --right-similarity ") +
        right;
    std::vector<double> scores;
    for (const std::string method : kAbcMethods) {
      const std::string verdict =
          box_.Output("weft cluster store -o r --force --method " + method +
                      flags + "; weft evaluate r --graph store --json" + flags);
      EXPECT_EQ(JsonNumber(verdict, "violations"), 0) << graph << " " << method;
      scores.push_back(JsonNumber(verdict, "ebmd"));
    }
    EXPECT_GT(scores[2], std::max(scores[0], scores[1])) << graph;
    EXPECT_GE(scores[2], least) << graph;
    EXPECT_GT(scores[1], least / 2) << graph;
    EXPECT_GT(scores[0], 0) << graph;
  }
}

}  // namespace
}  // namespace weft
