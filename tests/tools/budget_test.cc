// --memory bounds the resident set, and changes no label.

#include "tests/support/sandbox.h"

namespace weft {
namespace {

class Budget : public testing::TestWithParam<std::string> {
 protected:
  Sandbox box_;
};

TEST_P(Budget, LabelsAreTheSameForAnyThreadsBudgetAndOrderOfLines) {
  const int scale = kSanitized ? 30 : 1000;
  box_.Output(
      absl::StrFormat("weft generate planted --left %d --right %d --edges %d "
                      "-k 4 > edges; shuf edges > shuffled",
                      60 * scale, 110 * scale, 700 * scale));
  const std::string cluster =
      "weft cluster -k 4 --no-check --force --method " + GetParam();
  box_.Output(cluster + " edges --threads 1 --memory 2G -o first");
  for (const char* variant : {" edges --threads 2", " shuffled --threads 8",
                              " shuffled --memory 48M"}) {
    const double peak = box_.PeakMebibytes(cluster + variant + " -o other");
    EXPECT_TRUE(box_.Read("first/left.tsv") == box_.Read("other/left.tsv"))
        << variant;
    EXPECT_TRUE(box_.Read("first/right.tsv") == box_.Read("other/right.tsv"))
        << variant;
    if (std::string(variant).ends_with("48M") && !kSanitized) {
      EXPECT_LT(peak, 48);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Methods, Budget,
                         testing::Values("auto", "hope", "hope-fnem",
                                         "hope-snem", "pcv", "brim", "sre"));

TEST(ResidentSet, StaysInBudgetWhenTheIdsAloneExceedIt) {
  if (kSanitized) GTEST_SKIP() << "the sanitizers' own memory counts too";
  const Sandbox box;
  box.Output(
      R"(awk 'BEGIN { for (i = 0; i < 1200000; i++) printf "%036d\t%036d\n%036d\t%036d\n", i, i, i, i / 2 }' > edges)");
  EXPECT_LT(box.PeakMebibytes("weft convert edges -o store --memory 48M"), 48);
  EXPECT_EQ(JsonNumber(box.Output("weft info store --json"), "right"), 1200000);
  EXPECT_LT(box.PeakMebibytes("weft cluster store -k 2 --method hope-snem "
                              "--power-iterations 1 -o result --memory 48M"),
            48);
  EXPECT_LT(box.PeakMebibytes("weft evaluate result/left.tsv --truth "
                              "result/right.tsv --memory 48M"),
            48);
}

TEST(ResidentSet, AWarmRunAndItsFreshRivalStayInATightBudget) {
  if (kSanitized) GTEST_SKIP() << "the sanitizers' own memory counts too";
  const Sandbox box;
  box.Output(
      R"(weft generate tail --right 200000 > edges; weft convert edges -o new
      awk 'NR % 10' edges | weft cluster - -o first; weft cluster new --previous first -o roomy)");
  EXPECT_LT(box.PeakMebibytes(
                "weft cluster new --previous first -o tight --memory 48M"),
            48);
  EXPECT_THAT(box.Read("tight/summary.json"), testing::HasSubstr("\"fit\""));
  EXPECT_TRUE(box.Read("tight/left.tsv") == box.Read("roomy/left.tsv"));
}

TEST(ResidentSet, ASummaryOfManyClustersWithLongIdsStaysInTheLeastBudget) {
  if (kSanitized) GTEST_SKIP() << "the sanitizers' own memory counts too";
  const Sandbox box;
  box.Output(
      R"(weft generate tail --right 140000 |
      awk '{ printf "%060d\t%060d\n", $1, $2 }' | weft convert - -o store)");
  EXPECT_LT(box.PeakMebibytes("weft cluster store --resolution 50 --threads 1 "
                              "-o result --memory 48M"),
            48);
}

TEST(ResidentSet, StaysInBudgetWithIdsOf8000Bytes) {
  if (kSanitized) GTEST_SKIP() << "the sanitizers' own memory counts too";
  const Sandbox box;
  box.Output(
      R"(awk 'BEGIN { p = sprintf("%8000s", ""); gsub(/ /, "x", p); for (c = 0; c < 400; ++c) for (i = 0; i < 5; ++i) for (j = i; j < i + 2; ++j) print p c "." i "\t" p c "." j }' > edges)");
  for (const std::string command :
       {"cluster edges -o first", "report first", "assign first edges > labels",
        "cluster edges --previous first -o second"})
    EXPECT_LT(box.PeakMebibytes("weft " + command + " --memory 48M"), 48)
        << command;
}

class LeastBudget : public Budget {};

TEST_P(LeastBudget, IsEnoughTheFirstTimeOnAGraphOfManyComponents) {
  if (kSanitized) GTEST_SKIP() << "the sanitizers' own memory counts too";
  box_.Output(
      R"({ weft generate planted --left 3000 --right 2000 --edges 40000 | cut -f1,2
           seq 150000 | sed 's/.*/a&\tb&/'; } | weft convert - -o store)");
  const std::string cluster = "weft cluster store --threads 64 " + GetParam();
  for (const char* output : {" -o first", " -o second --previous first"}) {
    const std::string plan = box_.Output(cluster + output + " --dry-run");
    const double least = std::stod(plan.substr(plan.find("least memory") + 12));
    EXPECT_LT(box_.PeakMebibytes(
                  absl::StrFormat("%s%s --memory %fM", cluster, output, least)),
              least);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Methods, LeastBudget,
    testing::Values("--confidence --check", "-k auto",
                    "--resolution 9 --levels", "-k 40 --confidence",
                    "--no-check -k 9 --method hope",
                    "--no-check -k 9 --method hope-snem",
                    "--no-check -k 9 --method pcv", "--no-check --method brim",
                    "--no-check -k 9 --method sre", "--method abc-bua",
                    "--method abc-gma", "--method abc-tda"));

TEST(ResidentSet, ADryRunNamesNoBudgetThatIsRefused) {
  const Sandbox box;
  box.Output("weft generate shoppers > edges");
  EXPECT_THAT(box.Output("weft cluster edges -k 3 --dry-run"),
              testing::ContainsRegex("least memory +48M"));
}

TEST(ResidentSet, TheBudgetThatARefusalNamesIsEnough) {
  if (kSanitized) GTEST_SKIP() << "the sanitizers' own memory counts too";
  const Sandbox box;
  box.Output(
      "weft generate planted --left 3000 --right 2000 --edges 60000 | weft "
      "convert - -o store");
  const std::string cluster =
      "weft cluster store -k 150 --method hope-snem --power-iterations 1 -o "
      "result --memory ";
  const Outcome refusal = box.Shell(cluster + "48M");
  ASSERT_EQ(refusal.status, 4);
  const double needed =
      std::stod(refusal.err.substr(refusal.err.rfind("--memory ") + 9));
  EXPECT_LT(box.PeakMebibytes(cluster + std::to_string(needed) + "M"), needed);
}

}  // namespace
}  // namespace weft
