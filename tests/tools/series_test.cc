// Several k in one run.

#include "weft/weft.h"

#include "tests/support/sandbox.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

using testing::HasSubstr;

class Series : public testing::Test {
 protected:
  Series() {
    box_.Output(
        "weft generate planted --left 1500 --right 600 --edges 40000 -k 4 "
        "--truth truth | weft convert - -o store");
  }

  Sandbox box_;
};

TEST_F(Series, EachKGetsAWholeResultAndTheLargestIsThatOfASingleRun) {
  for (const std::string flags : {"", "--route multilevel", "--method hope",
                                  "--method hope-snem", "--method pcv"}) {
    SCOPED_TRACE(flags);
    box_.Output("weft cluster store -k 4,6,2 -o r --force " + flags +
                "; weft cluster store -k 6 -o one --force " + flags);
    EXPECT_EQ(box_.Output("ls r"), "k2\nk4\nk6\nscores.tsv\n");
    EXPECT_EQ(box_.Output("cut -f 1 r/scores.tsv"), "k\n2\n4\n6\n");
    EXPECT_EQ(box_.Output("diff -rq -x summary.json one r/k6 || true"), "");
    box_.Output("weft report r/k2");
    if (flags.ends_with("pcv")) continue;
    const auto accuracy = [&](const std::string& labels) {
      return JsonNumber(
          box_.Output(labels + " | weft evaluate - --truth truth --json"),
          "accuracy");
    };
    // On a dense graph the multilevel route varies more from one start to
    // another.
    const double slack = flags.ends_with("multilevel") ? 0.1 : 0.03;
    EXPECT_GT(accuracy("cat r/k4/left.tsv"),
              accuracy("weft cluster store -k 4 " + flags) - slack);
    EXPECT_GT(ShareAlike(ParseLabels(box_.Output("weft assign r/k4 store")),
                         ParseLabels(box_.Read("r/k4/left.tsv"))),
              0.85);
    EXPECT_NEAR(
        std::stod(box_.Output("awk '$1 == 4 { print $3 }' r/scores.tsv")),
        JsonNumber(box_.Output("weft evaluate r/k4 --graph store --json"),
                   "modularity"),
        1e-5);
  }
}

TEST_F(Series, OneSvdServesAll) {
  const auto passes = [&](const std::string& ks, const std::string& result) {
    return JsonNumber(
        box_.Output("weft cluster store --method hope-snem -o r --force -k " +
                    ks + "; cat " + result + "/summary.json"),
        "passes");
  };
  // Two more for each description.
  EXPECT_LE(passes("2,3,4", "r/k4"), passes("4", "r") + 2 * 4);
}

TEST_F(Series, EachKSetsItsOwnComponentsAside) {
  box_.Output(
      R"(weft generate planted --left 200 --right 100 --edges 2000 | sed 's/^/x/; s/\t/\tx/' > beside
    weft cluster store beside -k 2,8 -o r)");
  EXPECT_EQ(box_.Output("cut -f 7 r/scores.tsv"), "unlabelled\n200\n0\n");
}

TEST_F(Series, WrongUseIsRefusedAndNothingIsLost) {
  box_.Output("weft cluster store -k 2,3 -o r");
  for (const auto& [command, message] :
       {std::pair("cluster store -k 2,3", "(-o)"),
        {"cluster store -k 2,2 -o x", "twice"},
        {"cluster store -k 0,2 -o x", "at least 1"},
        {"cluster store -k 2, -o x", "not a whole number"},
        {"cluster store -k 2,9999 -o x", "only 1500"},
        {"cluster store -k 2,3 -o x --method leiden", "takes no -k"},
        {"cluster store -k 2,3 -o x --previous r/k2", "single k"},
        {"cluster store -k 2,3 -o r", "--force"},
        {"report r", "several k"}}) {
    const Outcome outcome = box_.Shell(std::string("weft ") + command);
    EXPECT_EQ(outcome.status, 2) << command;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
  box_.Write("r/k2/mine", "notes");
  EXPECT_EQ(box_.Shell("weft cluster store -k 2,3 -o r --force").status, 2);
  EXPECT_EQ(box_.Output("ls -A . r/k2/mine"),
            "r/k2/mine\n\n.:\nr\nstore\ntruth\n");
}

TEST_F(Series, TheLibraryReturnsArraysForEachK) {
  const SeriesInfo series = Must(RunClusteringSeries(
      {.paths = {box_.Path("store")}}, {}, {5, 3}, {.arrays = true}));
  ASSERT_EQ(series.results.size(), 2);
  for (int k = 3; const ResultInfo& result : series.results) {
    EXPECT_EQ(result.left.clusters.size(), 1500);
    EXPECT_EQ(std::ranges::max(result.left.clusters), k - 1);
    EXPECT_EQ(JsonNumber(result.summary_json, "k"), k);
    k += 2;
  }
}

}  // namespace
}  // namespace weft
