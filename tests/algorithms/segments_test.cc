// Shares, bounds on size, nesting and descriptions.

#include "tests/support/graphs.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

using testing::HasSubstr;

class Segments : public testing::Test {
 protected:
  static constexpr int kUsers = 1200;

  // User u is of class u % 6. Under `mixed`, it draws 40% from the next class.
  void Plant(int mixed = 0, const std::string& name = "edges") {
    Random random(31);
    graph_.clear();
    for (int user = 0; user < kUsers; ++user) {
      for (int draw = 0; draw < 40; ++draw) {
        const uint64_t own =
            user + (user < mixed && random.Below(5) < 2 ? 1 : 0);
        const uint64_t group = random.Below(5) > 0 ? own % 6 : random.Below(6);
        ++graph_[{User(user),
                  absl::StrFormat("i%d.%d", group,
                                  random.Below(1 + random.Below(150)))}];
      }
    }
    box_.Write(name, ToTsv(graph_));
  }
  static std::string User(int number) { return "u" + std::to_string(number); }

  Json Run(const std::string& flags, const std::string& folder = "") const {
    return Json::parse(box_.Output(absl::StrFormat(
        "weft cluster edges -o r --force --no-check %s; cat r/%s/summary.json",
        flags, folder)));
  }
  LabelMap Read(const std::string& table) const {
    return ParseLabels(box_.Read(table));
  }

  Sandbox box_;
  Graph graph_;
};

std::map<std::string, std::map<int, double>> ParseShares(
    const std::string& table) {
  std::istringstream lines(table.substr(table.find('\n')));
  std::map<std::string, std::map<int, double>> shares;
  int cluster = 0;
  for (std::string id; lines >> id >> cluster;) lines >> shares[id][cluster];
  return shares;
}

TEST_F(Segments, AVertexOfTwoClassesGetsItsSharesOfBoth) {
  constexpr int kMixed = kUsers * 3 / 10;
  Plant(kMixed);
  for (const std::string flags : {"", "-k 6", "-k 6 --method brim"}) {
    Run("--top 2 " + flags);
    LabelMap labels = Read("r/left.tsv");
    for (const char* command :
         {"cat r/left-top.tsv", "weft assign r edges --top 2"}) {
      SCOPED_TRACE(flags + ": " + command);
      auto shares = ParseShares(box_.Output(command));
      double named = 0;
      double second = 0;
      double pure = 0;
      for (int user = 0; user < kMixed; ++user) {
        const double share =
            shares[User(user)][labels[User(kMixed + user + 1)]];
        named += share > 0 ? 1 : 0;
        second += share;
        pure += shares[User(kMixed + user)][labels[User(kMixed + user)]];
      }
      EXPECT_GT(named / kMixed, 0.95);
      EXPECT_NEAR(second / kMixed, 0.4, 0.05);
      EXPECT_GT(pure / kMixed, 0.95);
    }
    EXPECT_EQ(ParseShares(box_.Read("r/right-top.tsv")).size(),
              Read("r/right.tsv").size());
  }
}

TEST_F(Segments, KClustersMeetTheirBoundsInWarmRunsToo) {
  Plant();
  for (const auto& [k, least, most] :
       {std::tuple(4, 280, 330), {8, 150, 150}, {100, 10, 13}}) {
    const std::string flags =
        absl::StrFormat("-k %d --min-size %d --max-size %d", k, least, most);
    Run(absl::StrFormat("-k %d", k));
    for (const char* start : {" --previous r", ""}) {
      const std::vector<int> sizes =
          Run(flags + start)["cluster_sizes"]["left"];
      EXPECT_EQ(std::ranges::count_if(sizes,
                                      [low = least, high = most](int size) {
                                        return size >= low && size <= high;
                                      }),
                k)
          << flags << start;
    }
  }
  EXPECT_EQ(Run("-k auto --max-size 150")["k"], 8);
  const Outcome refused = box_.Shell("weft cluster edges -k 6 --max-size 199");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--max-size of at least 200"));
}

TEST_F(Segments, BoundsHoldOnStarsAndInTheCheck) {
  box_.Output(
      R"(awk 'BEGIN { for (s = 1; s <= 5; ++s) for (i = 0; i < 10 * s * s; ++i) print "u" s "." i "\thub" s }' > edges)");
  for (const auto& [flags, k] : {std::pair("-k auto --max-size 20", 28),
                                 {"-k 9 --min-size 55 --max-size 62", 9},
                                 {"-k 30 --min-size 18 --max-size 19", 30}})
    EXPECT_EQ(Run(flags)["k"], k);
  // Holding edges out leaves these words without any.
  Plant();
  box_.Output(R"(seq 1000 | sed 's/.*/u&\trare&\t1/' >> edges)");
  EXPECT_EQ(
      Json::parse(box_.Output(
          "weft cluster edges --min-size 300 -o s > table; cat s/summary.json"))
          ["check"]["verdict"],
      "structure");
}

TEST_F(Segments, AVertexThatABoundMovedKeepsItsTrueShares) {
  Plant();
  box_.Output(
      R"(awk '{ u = substr($1, 2) } u % 6 == 0 || (u % 6 == 1 && u + 0 < 900)' edges > uneven; mv uneven edges)");
  Run("-k 2 --max-size 175 --top 1");
  EXPECT_EQ(box_.Output("awk 'NR > 1 && $3 < 0.7' r/left-top.tsv"), "");
}

TEST_F(Segments, FineClustersLieInTheCoarseOnesOfAPlainRun) {
  Plant(/*mixed=*/400);
  Run("-k 2");
  const LabelMap plain = Read("r/left.tsv");
  Run("-k 2,6,25 --nested", "k2");
  EXPECT_EQ(Read("r/k2/left.tsv"), plain);
  for (const auto& [coarse, fine] :
       {std::pair("r/k2/", "r/k6/"), {"r/k6/", "r/k25/"}}) {
    const Json summary =
        Json::parse(box_.Read(fine + std::string("summary.json")));
    EXPECT_THAT(summary["cluster_sizes"]["left"],
                testing::Each(testing::Gt(0)));
    for (const std::string table : {"left.tsv", "right.tsv"}) {
      const LabelMap parents = Read(coarse + table);
      for (const auto& [id, label] : Read(fine + table)) {
        if (label == kNoCluster) continue;
        ASSERT_EQ(summary["nesting"]["parents"].at(label), parents.at(id))
            << id;
      }
    }
  }
}

TEST_F(Segments, WithinClustersTheEdgesOfOneClustersMembers) {
  Plant();
  Run("-k 2");
  box_.Output(
      R"(awk 'NR == FNR { if ($2 == 1) member[$1]; next } $1 in member' r/left.tsv edges > part)");
  for (const std::string flags : {"", " -k 2 --method brim"})
    EXPECT_EQ(box_.Output("weft cluster edges --within r:1" + flags),
              box_.Output("weft cluster part" + flags));
  for (const std::string wrong : {"r", "r:7", "r:x"})
    EXPECT_EQ(box_.Shell("weft cluster edges --within " + wrong).status, 2);
}

TEST_F(Segments, ADescriptionHasTheReachAndTheLiftOfACount) {
  Plant(/*mixed=*/600);
  for (int user = 0; user < kUsers; ++user) graph_[{User(user), "the"}] = 9;
  box_.Write("edges", ToTsv(graph_));
  for (const char* flags : {"", "-k 6"}) {
    Run(flags);
    const LabelMap labels = Read("r/left.tsv");
    for (const Json& about :
         Json::parse(box_.Output("weft describe r --json"))) {
      const double size = about["size"];
      ASSERT_EQ(about["characteristic"].size(), 10);
      for (const Json& trait : about["characteristic"]) {
        double inside = 0;
        double outside = 0;
        for (const auto& [user, label] : labels)
          (label == about["cluster"] ? inside : outside) +=
              graph_.contains({user, trait["id"]}) ? 1 : 0;
        EXPECT_NE(trait["id"], "the");
        EXPECT_NEAR(trait["reach"], inside / size, 1e-4);
        EXPECT_NEAR(trait["lift"], inside / size / (outside / (kUsers - size)),
                    0.01);
      }
      // The pure users are typical, and the mixed ones make classes near.
      const int typical =
          std::stoi(about["typical"].at(0)["id"].get<std::string>().substr(1));
      EXPECT_GE(typical, 600);
      EXPECT_EQ(labels.at(User(typical)), about["cluster"]);
      EXPECT_THAT(about["nearest"].at(0)["cluster"].get<int>(),
                  testing::AnyOf(labels.at(User(606 + typical % 6 + 1)),
                                 labels.at(User(606 + typical % 6 - 1))));
    }
  }
}

TEST_F(Segments, NamesStayInTheResultAndAreTextInASpreadsheet) {
  box_.Write("edges", "=a\t1\n@b\t1\nc\t2\n");
  box_.Write("names", "id,title\n1,\"=SUM(1,2)\"\n2,Tea \x1b[2J\n");
  EXPECT_THAT(
      box_.Output(
          "weft cluster edges --right-names names -o r 2>&1; rm names edges"),
      HasSubstr("=SUM(1,2)"));
  EXPECT_THAT(box_.Read("r/left.tsv"), HasSubstr("\n=a\t0\n"));
  EXPECT_THAT(box_.Output("weft describe r --csv"),
              testing::AllOf(HasSubstr("\n0,\"'=SUM(1,2)\",2,"),
                             HasSubstr(",\"'=a | @b\",")));
  EXPECT_THAT(
      box_.Output(
          "weft describe r --cluster-names <(echo name,cluster; echo Sums,0)"),
      testing::AllOf(HasSubstr("cluster 0: Sums\n"),
                     HasSubstr("100% of this cluster, none of the rest"),
                     HasSubstr("Tea "), testing::Not(HasSubstr("\x1b"))));
}

TEST_F(Segments, AreTheSameForAnyThreadsAndBudget) {
  box_.Output(absl::StrFormat(
      "weft generate planted --left %1$d --right %1$d --edges %2$d -k 5 | weft "
      "convert - -o edges",
      kSanitized ? 1'000 : 50'000, kSanitized ? 20'000 : 500'000));
  for (const auto& [flags, folder] :
       {std::pair("--min-size 9 --max-size 900", "."),
        {"-k 4 --max-size 13000", "."},
        {"-k 3,9 --nested", "k9"}}) {
    const std::string run = absl::StrFormat(
        "weft cluster edges -o r --force --no-check --top 3 %s", flags);
    const std::string read = absl::StrFormat(
        "cat r/%1$s/*.tsv | cksum; weft describe r/%1$s --json", folder);
    const std::string first =
        box_.Output(run + " --threads 1 > table; " + read);
    const double peak = box_.PeakMebibytes(run + " --memory 48M");
    EXPECT_TRUE(box_.Output(read) == first) << flags;
    EXPECT_TRUE(kSanitized || peak < 48) << flags << ": " << peak;
  }
}

class SegmentsOnRealGraphs : public AccuracyTest {};

TEST_F(SegmentsOnRealGraphs, EvenTopicsAreNearlyAsRight) {
  EXPECT_GT(
      JsonNumber(
          box_.Output("weft cluster -k 20 --min-size 750 --max-size 1130 " +
                      Shared("data/ng20_5k/edges.tsv.gz") +
                      " > labels; weft evaluate labels --json --truth " +
                      Shared("data/ng20_5k/labels.tsv")),
          "nmi"),
      0.6);
}

}  // namespace
}  // namespace weft
