// Updates, stable cluster numbers, and labels for new vertices.

#include "tests/support/sandbox.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

// Turns "all" into "old" and "new". One left vertex in a hundred comes, and one
// goes.
constexpr const char* kTwoDays = R"(
  awk '$1 % 100 == 1' all > came; awk '$1 % 100 == 2' all > went
  awk '$1 % 100 != 1' all | weft convert - -o old
  weft convert old came --remove went -o new)";

class Nightly : public testing::Test {
 protected:
  Nightly() {
    box_.Output(
        "weft generate planted --left 2000 --right 400 --edges 90000 -k 4 -o "
        "all");
    box_.Output(kTwoDays);
  }

  LabelMap LabelsOf(const std::string& result) const {
    return ParseLabels(box_.Read(result + "/left.tsv"));
  }

  Sandbox box_;
};

TEST_F(Nightly, AnUpdateGivesTheSameStoreAsAFreshConversion) {
  box_.Output(
      "awk '$1 % 100 != 2' all | weft convert - -o fresh; weft convert "
      "--remove went old came -o old --force");
  EXPECT_TRUE(box_.Snapshot("new") == box_.Snapshot("fresh"));
  EXPECT_TRUE(box_.Snapshot("old") == box_.Snapshot("fresh"));
}

TEST_F(Nightly, EveryMethodKeepsItsClusterNumbersAndCountsTheChanges) {
  for (const std::string method :
       {"auto", "hope", "hope-fnem", "hope-snem", "pcv", "brim", "sre"}) {
    // Reversed, the numbers are not those that the sizes would give.
    box_.Output("weft cluster old -k 4 -o first --force --method " + method +
                R"(
        awk -v OFS='\t' 'NR > 1 && $2 >= 0 { $2 = 3 - $2 } 1' first/left.tsv > turned; mv turned first/left.tsv
        weft cluster new -k 4 -o second --force --previous first --method )" +
                method);
    const double kept = ShareAlike(LabelsOf("first"), LabelsOf("second"));
    EXPECT_GT(kept, 0.9) << method;
    const Json changes =
        Json::parse(box_.Read("second/summary.json"))["previous"];
    EXPECT_EQ(changes["came"], 20);
    EXPECT_EQ(changes["went"], 20);
    EXPECT_EQ(changes["moved"], std::lround(1960 * (1 - kept)));
    EXPECT_EQ(changes["warm_start"], method != "sre") << method;
  }
}

TEST_F(Nightly, NumbersCarryOverToAnotherKOrMethod) {
  box_.Output("weft cluster old -k 4 -o first");
  for (const auto& [flags, k] : {std::pair("-k 5", 5),
                                 {"-k 3 --method pcv", 3},
                                 {"-k 2 --confidence --method sre", 2},
                                 {"-k 2 --method abc-gma", 2}}) {
    box_.Output(
        std::string("weft cluster new -o second --force --previous first ") +
        flags + "; weft report second");
    const Json summary = Json::parse(box_.Read("second/summary.json"));
    EXPECT_EQ(summary["k"], k) << flags;
    EXPECT_EQ(summary["previous"]["warm_start"], false) << flags;
    EXPECT_GT(summary["previous"]["kept"], 0) << flags;
  }
}

TEST_F(Nightly, ConfidenceDoesNotDependOnTheNumbersThatClustersGet) {
  // The earlier result has too many clusters for a dense tally, and most of its
  // numbers go unused.
  box_.Output(
      "weft cluster all -k 70 --method hope-snem -o first; "
      "weft cluster all -k 4 --confidence | cut -f3 > fresh; "
      "weft cluster all -k 4 --confidence --previous first | cut -f3 > "
      "renumbered");
  EXPECT_EQ(
      box_.Output("paste fresh renumbered | awk '($1 - $2)^2 < 4e-8' | wc -l"),
      "2001\n");
}

TEST_F(Nightly, AssignAgreesWithTheResultWithoutTheStore) {
  for (const std::string side : {"left", "right"}) {
    for (const std::string method :
         {"auto", "hope", "hope-fnem", "hope-snem", "pcv", "brim"}) {
      box_.Output("weft cluster old -k 4 -o r --force --side " + side +
                  " --method " + method);
      const LabelMap assigned = ParseLabels(
          box_.Output("printf 'stranger\\tunknown\\n' | weft assign r all -"));
      EXPECT_GT(
          ShareAlike(assigned, ParseLabels(box_.Read("r/" + side + ".tsv"))),
          0.95)
          << side << " " << method;
      EXPECT_EQ(assigned.at(side == "left" ? "stranger" : "unknown"), -1);
    }
  }
}

TEST_F(Nightly, ADamagedResultIsRefusedByName) {
  box_.Output("weft cluster old -k 4 -o sound");
  const std::tuple<const char*, const char*, const char*> cases[] = {
      {"printf XXXX | dd of=r/model bs=1 seek=5000 conv=notrunc",
       "assign r came", "r/model"},
      {"truncate -s -1 r/model", "assign r came", "r/model"},
      {"rm r/model", "assign r came", "r/model"},
      {"sed -i 's/_version\": 1/_version\": 2/' r/summary.json",
       "assign r came", "r/summary.json"},
      {"truncate -s 100 r/summary.json", "report r", "r/summary.json"},
      {"sed -i 's/\"seconds/\"second/' r/summary.json", "report r",
       "r/summary.json"},
      {"echo {} > r/picture.json", "report r", "r/picture.json"},
      {"sed -i '100,$d' r/left.tsv", "cluster new -k 4 --previous r",
       "r/left.tsv"},
  };
  for (const auto& [damage, command, file] : cases) {
    const Outcome outcome = box_.Shell(absl::StrFormat(
        "rm -rf r; cp -r sound r; %s; weft %s", damage, command));
    EXPECT_EQ(outcome.status, 3) << damage;
    EXPECT_THAT(outcome.err, testing::HasSubstr(std::string("error: ") + file));
    EXPECT_EQ(outcome.out, "");
  }
}

TEST(ResultFixture, Version1AlwaysOpens) {
  const Sandbox box;
  box.Output("cp -r " WEFT_SOURCE_DIR
             "/tests/fixtures/result-v1 r; ln -s " WEFT_SOURCE_DIR
             "/tests/fixtures/store-v1 store");
  const LabelMap saved = ParseLabels(box.Read("r/left.tsv"));
  EXPECT_GT(ShareAlike(ParseLabels(box.Output("weft assign r store")), saved),
            0.99);
  const Json changes =
      Json::parse(box.Output("weft cluster store -k 3 --method hope --previous "
                             "r -o next; cat next/summary.json"))["previous"];
  EXPECT_EQ(changes["warm_start"], true);
  EXPECT_EQ(changes["kept"].get<size_t>() + changes["moved"].get<size_t>(),
            saved.size());
  EXPECT_THAT(box.Output("weft report r; cat r/report.html"),
              testing::HasSubstr("3 clusters by hope"));
}

TEST(ResultFixture, AModelOfVersion2AlwaysOpens) {
  const Sandbox box;
  box.Output("ln -s " WEFT_SOURCE_DIR
             "/tests/fixtures/model-v2 r; ln -s " WEFT_SOURCE_DIR
             "/tests/fixtures/store-v1 store");
  EXPECT_GT(ShareAlike(ParseLabels(box.Output("weft assign r store")),
                       ParseLabels(box.Read("r/left.tsv"))),
            0.99);
}

using NightlyOnRealGraphs = AccuracyTest;

TEST_F(NightlyOnRealGraphs, ATwoPercentChangeToNewsgroupsMovesLittle) {
  box_.Output("zcat " + Shared("data/ng20_5k/edges.tsv.gz") + " > all" +
              kTwoDays);
  for (const std::string method : {"auto", "hope-snem"}) {
    const std::string cluster = "weft cluster -k 20 --force --method " + method;
    box_.Output(cluster + " old -o first; " + cluster +
                " new -o warm --previous first; " + cluster + " new -o fresh");
    const LabelMap warm = ParseLabels(box_.Read("warm/left.tsv"));
    EXPECT_GE(ShareAlike(ParseLabels(box_.Read("first/left.tsv")), warm), 0.95)
        << method;
    EXPECT_GE(
        ShareAlike(ParseLabels(box_.Output("weft assign first came")), warm),
        0.9)
        << method;
    const auto nmi = [&](const std::string& result) {
      return JsonNumber(
          box_.Output("weft evaluate --json " + result + " --truth " +
                      Shared("data/ng20_5k/labels.tsv")),
          "nmi");
    };
    EXPECT_GE(nmi("warm"), nmi("fresh") - 0.01) << method;
  }
}

}  // namespace
}  // namespace weft
