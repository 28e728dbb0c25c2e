// Updates, warm starts, stable cluster numbers, and labels for new vertices.

#include "weft/weft.h"

#include "tests/support/sandbox.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

using testing::HasSubstr;

// Turns "all" into "old" and "new". One left vertex in a hundred comes, and one
// goes.
constexpr const char* kTwoDays = R"(
  awk '$1 % 100 == 1' all > came; awk '$1 % 100 == 2' all > went
  awk '$1 % 100 != 1' all | weft convert - -o old
  weft convert old came --remove went -o new)";

class SecondDay : public testing::Test {
 protected:
  SecondDay() {
    box_.Output(
        "weft generate planted --left 2000 --right 400 --edges 90000 -k 4 -o "
        "all");
    box_.Output(kTwoDays);
  }

  LabelMap LabelsOf(const std::string& result) const {
    return ParseLabels(box_.Read(result + "/left.tsv"));
  }

  // Runs `weft cluster` into "second", after "first".
  Json ChangesAfter(const std::string& arguments) const {
    return Json::parse(
        box_.Output("weft cluster -o second --force --previous first " +
                    arguments + "; cat second/summary.json"))["previous"];
  }

  Sandbox box_;
};

TEST_F(SecondDay, AnUpdateGivesTheSameStoreAsAFreshConversion) {
  box_.Output(
      "awk '$1 % 100 != 2' all | weft convert - -o fresh; weft convert "
      "--remove went old came -o old --force");
  EXPECT_TRUE(box_.Snapshot("new") == box_.Snapshot("fresh"));
  EXPECT_TRUE(box_.Snapshot("old") == box_.Snapshot("fresh"));
}

TEST_F(SecondDay, EveryMethodKeepsItsClusterNumbersAndCountsTheChanges) {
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

TEST_F(SecondDay, AnUnchangedGraphMovesNoVertexOfEitherSide) {
  box_.Output(
      "weft generate tail --right 1500 -o sparse; awk 'NR % 50' sparse > "
      "thinner");
  for (const std::string job :
       {"-k 6", "-k 6 --route spectral", "--levels", "-k 6 --method hope",
        "-k 6 --method hope-fnem", "-k 6 --method hope-snem --side right",
        "-k 6 --method pcv", "--method brim --max-k 4", "-k 6 --method sre",
        "--method abc-gma"}) {
    // A warm result is the harder case, since a fresh run would not give it
    // again.
    box_.Output("weft cluster thinner -o first --force " + job +
                "; weft cluster sparse -o first --force --previous first " +
                job);
    EXPECT_EQ(ChangesAfter("sparse " + job)["moved"], 0) << job;
    for (const std::string table : {"/left.tsv", "/right.tsv"})
      EXPECT_TRUE(box_.Read("first" + table) == box_.Read("second" + table))
          << job << table;
  }
}

TEST_F(SecondDay, AChangedOptionTakesEffectAndTheRunSaysWhy) {
  for (const auto& [before, now, why] :
       {std::tuple("-k 4", "-k 4 --alpha 0.9",
                   "--alpha was 0.3, and is now 0.9"),
        {"-k 4", "-k 4 --beta 8", "--beta was unset, and is now 8"},
        {"-k 4 --beta 8", "-k 4", "--beta was 8, and is now unset"},
        {"--method brim -k 8", "--method brim -k 4", "-k was 8, and is now 4"},
        {"", "--resolution 3", "--resolution was 1.0, and is now 3.0"}}) {
    box_.Output(
        absl::StrFormat("weft cluster old -o first --force %s; weft cluster "
                        "new -o fresh --force %s",
                        before, now));
    EXPECT_EQ(ChangesAfter(std::string("new ") + now)["why_afresh"], why);
    EXPECT_EQ(
        JsonNumber(
            box_.Output("weft evaluate second --truth fresh/left.tsv --json"),
            "accuracy"),
        1)
        << now;
  }
}

TEST_F(SecondDay, PoorEarlierClustersGiveWayToFreshOnes) {
  for (const std::string job :
       {"-k 4", "-k 4 --method hope", "--method brim -k 4"}) {
    // Two clusters are merged, and a third is halved.
    box_.Output("weft cluster old -o first --force " + job +
                R"(; cp first/left.tsv sound
        awk -v OFS='\t' 'NR > 1 { $2 = $2 == 1 ? 0 : $2 == 2 && NR % 2 ? 1 : $2 } 1' sound > first/left.tsv)");
    ChangesAfter("old " + job);
    EXPECT_GT(
        JsonNumber(box_.Output("weft evaluate second --truth sound --json"),
                   "accuracy"),
        0.97)
        << job;
  }
}

TEST_F(SecondDay, LimitsHoldAResultBackAndLeaveThePublishedOne) {
  box_.Output("weft cluster old -k 4 -o first");
  const auto published = box_.Snapshot("first");
  for (const auto& [flags, status] : {std::pair("-k 4 --max-lost 0.005", 5),
                                      {"-k 2 --max-moved 0.1", 5},
                                      {"-k 4 --max-moved 2", 2}}) {
    EXPECT_EQ(
        box_.Shell(std::string(
                       "weft cluster new --previous first -o first --force ") +
                   flags)
            .status,
        status)
        << flags;
    EXPECT_TRUE(box_.Snapshot("first") == published);
  }
  EXPECT_EQ(
      box_.Shell("weft cluster new -k 2 --previous first --max-moved 0.1").out,
      "");
  EXPECT_EQ(box_.Shell("weft cluster new -k 4 --max-moved 0.1").status, 2);
  EXPECT_EQ(ChangesAfter("new -k 4 --max-moved 0.02 --max-lost 0.011")["went"],
            20);
}

TEST_F(SecondDay, UpdatesThatDifferFromAFreshConversionWarn) {
  box_.Output(
      "mkdir del; split -n l/2 went del/day; mv del/dayab del/other.tsv");
  for (const auto& [flags, warning] :
       {std::pair("came --min-degree 3",
                  "drops vertices from a store for good"),
        {"came --unweighted", "its counts are lost"},
        {"--remove del/*", "the edges of del/other.tsv are added"}}) {
    EXPECT_THAT(
        box_.Output(std::string("weft convert -q -o next --force old 2>&1 ") +
                    flags),
        HasSubstr(warning));
  }
  EXPECT_EQ(
      box_.Output("weft convert -q old came --remove del -o next --force 2>&1"),
      "");
  EXPECT_TRUE(box_.Snapshot("next") == box_.Snapshot("new"));
}

TEST_F(SecondDay, AssignWarnsOfStrangersAndAcceptsAnEmptyDay) {
  for (const std::string job : {"-k 4", ""}) {
    box_.Output("weft cluster old -o r --force " + job);
    EXPECT_EQ(box_.Shell("weft assign -q r came").err, "");
    EXPECT_THAT(
        box_.Shell("awk '{ print $1, (NR % 4 ? \"new\" : \"\") $2 }' came | "
                   "weft assign -q r -")
            .err,
        HasSubstr("warning: the result knows the right vertex of only"));
  }
  for (const std::string day : {"", "user,item\n"}) {
    box_.Write("day.csv", day);
    EXPECT_EQ(box_.Output("weft assign r day.csv"), "id\tcluster\n");
  }
}

TEST(Removals, FindTheirColumnsByTheInputsNames) {
  const Sandbox box;
  box.Write("edges.csv", "user,item\n1,2\n2,1\n3,1\n3,2\n");
  box.Write("gone.csv", "item,user\n2,1\n");
  EXPECT_EQ(box.Output("weft convert edges.csv --remove gone.csv -o store; "
                       "weft export store | cut -f1,2 | sort"),
            "2\t1\n3\t1\n3\t2\nleft\tright\n");
  EXPECT_THAT(
      box.Shell("echo 7,8 | weft convert -q store --remove - -o same").err,
      HasSubstr("warning: removed 0 edges"));
}

TEST_F(SecondDay,
       AResultWithoutFingerprintsIsNotTakenForCurrentByItsCountsAlone) {
  box_.Output(
      R"(weft cluster all -k 4 -o first; sed -i 's/"fingerprint"/"other"/' first/summary.json)");
  EXPECT_FALSE(ChangesAfter("all -k 4").contains("fit"));
  box_.Output(
      "awk '{ print ($1 + 1) % 2000, $2, $3 }' all > rewired; weft cluster "
      "rewired -k 4 -o fresh");
  ChangesAfter("rewired -k 4");
  EXPECT_GT(
      JsonNumber(
          box_.Output("weft evaluate second --truth fresh/left.tsv --json"),
          "accuracy"),
      0.97);
}

TEST(OwnTables, EveryIdIsReadBackExactly) {
  const Sandbox box;
  const std::vector<std::string> ids = {
      "id",     "cluster", "#1",      "%",       "// x",     "NULL",  "\\N",
      "\"",     "\"a\"",   "a\"b",    "\"a\\\"", "a\\",      " a\\",  "a\tb",
      "a\nb",   "a\r",     " a ",     "-----",   "(3 rows)", "Total", "{}",
      "(1, 2)", "\u00a0x", "\ufeffx", "-1",      "0"};
  for (const std::string& alone :
       {std::string(), std::string("id"), std::string("#1")}) {
    const std::vector<std::string> left =
        alone.empty() ? ids : std::vector{alone};
    const GraphInput input = {.edges = [&](const AddEdges& add) {
      WEFT_RETURN_IF_ERROR(
          add({absl::MakeConstSpan(left), absl::MakeConstSpan(left)}));
      return add({absl::MakeConstSpan(left),
                  absl::MakeConstSpan(ids.data(), left.size())});
    }};
    Must(RunClustering(input, {.force = true}, {.directory = box.Path("r")}));
    std::vector<std::string> read;
    Must(ReadLabels(
        box.Path("r"), GraphSide::kLeft,
        [&](std::string_view id, int32_t) { read.emplace_back(id); }));
    EXPECT_THAT(read, testing::UnorderedElementsAreArray(left));
    const ResultInfo next = Must(
        RunClustering(input, {.previous = box.Path("r")}, {.arrays = true}));
    EXPECT_EQ(JsonNumber(next.summary_json, "kept"), left.size());
  }
}

TEST_F(SecondDay, NumbersCarryOverToAnotherKOrMethod) {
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

TEST_F(SecondDay, ConfidenceDoesNotDependOnTheNumbersThatClustersGet) {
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

TEST_F(SecondDay, AssignAgreesWithTheResultWithoutTheStore) {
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

TEST_F(SecondDay, ADamagedResultIsRefusedByName) {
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
    EXPECT_THAT(outcome.err, HasSubstr(std::string("error: ") + file));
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
  EXPECT_EQ(changes["kept"], saved.size());
  EXPECT_THAT(box.Output("weft report r; cat r/report.html"),
              HasSubstr("method hope"));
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

TEST(ResultFixture, AModelOfVersion3AlwaysOpens) {
  const Sandbox box;
  box.Output("ln -s " WEFT_SOURCE_DIR "/tests/fixtures/model-v3 r");
  EXPECT_EQ(box.Output("weft assign r r/edges.tsv"),
            box.Read("r/assigned.tsv"));
}

using SecondDayOnRealGraphs = AccuracyTest;

TEST_F(SecondDayOnRealGraphs, ATwoPercentChangeToNewsgroupsMovesLittle) {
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

TEST_F(SecondDayOnRealGraphs, ANewClassGetsAClusterOfItsOwn) {
  const std::string truth = Shared("data/classic3/labels.tsv");
  for (const char* absent : {"0", "1", "2"}) {
    box_.Output(absl::StrFormat(R"(
        upto() { zcat %s | awk -v most=$1 'NR == FNR { keep[$1] = $2 != %s || ++n <= most; next } keep[$1]' %s -; }
        upto 0 | weft cluster - -k 3 -o r --force
        upto 850 | weft cluster - -k 3 -o r --force --previous r)",
                                Shared("data/classic3/edges.tsv.gz"), absent,
                                truth));
    EXPECT_GE(JsonNumber(box_.Output("weft evaluate r --json --truth " + truth),
                         "accuracy"),
              0.98)
        << absent;
  }
}

TEST_F(SecondDayOnRealGraphs, AOnePercentChangeLeavesMostNumbersAlone) {
  for (const auto& [graph, job] : {std::pair("citeseer", "-k 6"),
                                   {"cora", "-k 7 --method hope-snem"},
                                   {"walmart_trips", "-k 11"},
                                   {"walmart_trips", ""}}) {
    const std::string summary =
        box_.Output(absl::StrFormat(R"(zcat %s/edges.tsv.gz > all
        awk 'NR %% 200 != 7' all | weft cluster - -o r --force %s
        awk 'NR %% 200 != 9' all | weft cluster - -o r --force --previous r %s; cat r/summary.json)",
                                    Shared("data/") + graph, job, job));
    EXPECT_LE(JsonNumber(summary, "moved"), 0.02 * JsonNumber(summary, "kept"))
        << graph << job;
  }
}

TEST_F(SecondDayOnRealGraphs, ThirtyNightsOfTurnoverEndAsWellAsAFreshRun) {
  const std::string truth = Shared("data/flickr/labels.tsv");
  box_.Output("zcat " + Shared("data/flickr/edges.tsv.gz") +
              " > all; truth=" + truth + R"(
      for night in {0..30}; do
        awk -v night=$night 'NR == FNR { keep[$1] = $2 > 4 || ($2 > 2) == (FNR % 30 < night); next } keep[$1]' $truth all > edges
        weft cluster edges -k 7 -o warm --force ${previous:-}; previous='--previous warm'
      done; weft cluster edges -k 7 -o fresh)");
  const auto nmi = [&](const std::string& result) {
    return JsonNumber(
        box_.Output("weft evaluate --json " + result + " --truth " + truth),
        "nmi");
  };
  EXPECT_GE(nmi("warm"), nmi("fresh") - 0.02);
}

}  // namespace
}  // namespace weft
