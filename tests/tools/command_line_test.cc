// The contract that users' scripts depend on.

#include "tests/support/sandbox.h"

namespace weft {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

class CommandLine : public testing::Test {
 protected:
  CommandLine() {
    box_.Output(
        "weft generate bicliques -k 3 --left 4 --right 3 -o ring.tsv --truth "
        "left.truth --right-truth right.truth");
  }

  Sandbox box_;
};

TEST_F(CommandLine, PrintsOnlyLabelsOnStandardOutput) {
  box_.Write("edges", "007\tx\n7\tx\n1234567890123456789012\ty\n");
  const Outcome outcome = box_.Shell("weft cluster edges -k 2");
  EXPECT_EQ(outcome.out,
            "id\tcluster\n7\t0\n007\t0\n1234567890123456789012\t1\n");
  EXPECT_THAT(outcome.err, HasSubstr("tab-separated, no header"));
  const Outcome quiet =
      box_.Shell("weft cluster - -k 2 --side right --quiet < edges");
  EXPECT_EQ(quiet.out, "id\tcluster\nx\t0\ny\t1\n");
  EXPECT_EQ(quiet.err, "");
}

TEST_F(CommandLine, WritesBothSidesAndASummary) {
  box_.Output("weft cluster ring.tsv -k 3 -o result");
  for (const std::string side : {"left", "right"}) {
    EXPECT_EQ(JsonNumber(box_.Output("weft evaluate result/" + side +
                                     ".tsv --json --truth " + side + ".truth"),
                         "accuracy"),
              1);
  }
  const std::string summary = box_.Read("result/summary.json");
  EXPECT_EQ(JsonNumber(summary, "format_version"), 1);
  EXPECT_EQ(JsonNumber(summary, "k"), 3);
  EXPECT_NEAR(JsonNumber(summary, "modularity"), 36.0 / 39 - 1.0 / 3, 1e-6);
  EXPECT_GT(JsonNumber(summary, "peak_memory_bytes"), 1e6);
  EXPECT_THAT(summary, AllOf(HasSubstr(R"("method": "auto")"),
                             HasSubstr("cluster_sizes"), HasSubstr("passes"),
                             HasSubstr("seconds")));
}

TEST_F(CommandLine, ExitStatusTellsTheKindOfFailure) {
  box_.Write("negative", "a\tb\t1\na\tc\t-1\n");
  const std::tuple<const char*, int, const char*> cases[] = {
      {"", 2, "name a command"},
      {"clutser", 2, "no command \"clutser\""},
      {"cluster ring.tsv --method hope", 2, "needs -k"},
      {"cluster ring.tsv --method leiden -k 2", 2, "takes no -k"},
      {"cluster ring.tsv --resolution 0", 2, "above 0"},
      {"cluster ring.tsv --alpha 0.5", 2, "leiden without -k"},
      {"cluster ring.tsv --levels", 2, "needs -o"},
      {"cluster ring.tsv -k -1", 2, "whole number"},
      {"cluster ring.tsv -k 13", 2, "only 12 vertices"},
      {"cluster ring.tsv -k 2 --method magic", 2, "hope-snem"},
      {"cluster ring.tsv -k 2 --alpha 1", 2, "--alpha"},
      {"cluster ring.tsv -k 2 --alpha nan", 2, "not a number"},
      {"cluster ring.tsv -k 2 --no-polish", 2,
       "--no-polish is for --method brim"},
      {"cluster ring.tsv --method abc-bua --parts 2", 2, "abc-gma or abc-tda"},
      {"cluster ring.tsv -k 2 --method pcv --confidence", 2, "does not apply"},
      {"cluster ring.tsv -k 2 --theta 0.5", 2, "for --method pcv"},
      {"cluster ring.tsv -k 2 --method pcv --p 1 --q 0", 2, "undefined"},
      {"cluster ring.tsv -k 2 --memory lots", 2, "not a size"},
      {"cluster absent -k 2", 3, "absent: cannot open"},
      {"cluster negative -k 1", 3, "negative:2: weight \"-1\" is negative"},
      {"info ring.tsv", 3, "not a weft store"},
      {"cluster ring.tsv -k 2 --memory 1M", 4, "it needs --memory"},
      {"cluster ring.tsv -k 2 > /dev/full", 4, "No space left"},
      {"cluster ring.tsv -k 2 --scratch absent", 1, "scratch file in absent"},
  };
  for (const auto& [arguments, status, message] : cases) {
    const Outcome outcome = box_.Shell(std::string("weft ") + arguments);
    EXPECT_EQ(outcome.status, status) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_EQ(outcome.out, "") << arguments;
  }
}

TEST_F(CommandLine, ReplacesOnlyItsOwnOutputAndOnlyWithForce) {
  for (const std::string command : {"weft cluster ring.tsv -k 3 -o result",
                                    "weft convert ring.tsv -o store"}) {
    box_.Output(command);
    EXPECT_EQ(box_.Shell(command).status, 2);
    box_.Output(command + " --force");
    const std::string notes = command.substr(command.rfind(' ') + 1) + "/notes";
    box_.Write(notes, "mine");
    EXPECT_EQ(box_.Shell(command + " --force").status, 2);
    EXPECT_EQ(box_.Read(notes), "mine");
  }
}

TEST_F(CommandLine, AnyMethodTakesAnotherOnesOptionAtItsDefault) {
  EXPECT_EQ(
      box_.Output(
          "weft cluster ring.tsv -k 3 --method sre --alpha .3 --beta 0 --rank "
          "0 "
          "--max-k 0 --parts 0 --no-polish --polish --left-similarity none "
          "--left-attributes ''"),
      box_.Output("weft cluster ring.tsv -k 3 --method sre"));
}

TEST_F(CommandLine, DryRunPrintsThePlanAndWritesNothing) {
  const auto before = box_.Snapshot("");
  EXPECT_THAT(box_.Output("weft cluster ring.tsv -k 3 -o result --dry-run"),
              AllOf(StartsWith("plan"), HasSubstr("memory"),
                    HasSubstr("scratch"), HasSubstr("passes")));
  EXPECT_EQ(box_.Snapshot(""), before);
}

TEST_F(CommandLine, ThePlanAndTheSummaryNameTheRegime) {
  // 100 + 100 vertices have 10,000 edges, and 3,000 pairs make the whole
  // sparse.
  box_.Output(
      "weft generate bicliques -k 1 --left 100 --right 100 > dense; "
      "{ cut -f1,2 dense; seq 3000 | sed 's/.*/a&\tb&/'; } > mixed; echo 1 2 > "
      "pair");
  for (const auto& [job, regime] : {std::pair("pair", "tiny, sparse"),
                                    {"dense", "small, very dense"},
                                    {"mixed", "small, sparse"},
                                    {"mixed -k 2", "small, very dense"}}) {
    EXPECT_THAT(box_.Output(std::string("weft cluster --dry-run ") + job),
                testing::ContainsRegex(std::string("regime +") + regime))
        << job;
  }
  EXPECT_THAT(box_.Output("weft cluster mixed -o r; cat r/summary.json"),
              testing::HasSubstr(R"("density": "sparse")"));
}

TEST_F(CommandLine, GeneratesTheSameGraphOfTheSizeAskedForOnAnyThreads) {
  const std::string generate =
      "weft generate planted --left 3000 --right 800 --edges 100000 -k 5";
  EXPECT_TRUE(box_.Output(generate + " --threads 1") ==
              box_.Output(generate + " --threads 4"));
  const std::string info = box_.Output(
      generate + " | tee edges | weft convert - -o s; weft info s --json");
  EXPECT_NEAR(JsonNumber(info, "edges"), 100000, 4000);
  EXPECT_EQ(JsonNumber(info, "edges"), std::stod(box_.Output("wc -l < edges")));
}

TEST_F(CommandLine, DeeplyNestedJsonIsBadInput) {
  box_.Output(
      "weft cluster ring.tsv -o sound; mkdir -p job/inbox; weft nightly job");
  const std::string deep =
      "{\"a\":" + std::string(200'000, '[') + std::string(200'000, ']') + "}";
  for (const auto& [file, command] :
       {std::pair("r/summary.json", "assign r ring.tsv"),
        {"r/summary.json", "cluster ring.tsv --previous r"},
        {"r/picture.json", "report r"},
        {"job/state/ledger.json", "nightly job"}}) {
    box_.Output("rm -rf r; cp -r sound r");
    box_.Write(file, deep);
    EXPECT_EQ(box_.Shell(std::string("weft ") + command).status, 3) << command;
  }
}

TEST_F(CommandLine, NamesAndIdsCannotSteerATerminal) {
  // An escape, a C1 control and a right-to-left override.
  const std::string steering =
      "\x1b[2J\u009b" + std::string{'\xe2', '\x80', '\xae'};
  box_.Write("in" + steering + "\nweft: done", "a" + steering + "\tx\n");
  for (const std::string command :
       {"weft convert in* --preview", "weft convert in* -o s --weight 7",
        "weft cluster in* -o r --log-format json",
        "script -qec 'weft cluster in* --quiet' /dev/null"}) {
    const std::string shown = box_.Shell(command + " 2>&1").out;
    EXPECT_THAT(shown, HasSubstr("\\u202e")) << command;
    for (const char* raw : {"\x1b[2J", "\u009b", "\xe2\x80", "\nweft: done"})
      EXPECT_THAT(shown, testing::Not(HasSubstr(raw))) << command;
  }
}

}  // namespace
}  // namespace weft
