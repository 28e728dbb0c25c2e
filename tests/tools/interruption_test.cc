// Kills, signals, and runs that meet.

#include <chrono>

#include "engine/random.h"
#include "tests/support/sandbox.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

using testing::HasSubstr;
using testing::Not;

class Interruption : public testing::Test {
 protected:
  Interruption() {
    box_.Output(
        "mkdir scratch; weft generate planted --left 3000 --right 1200 --edges "
        "50000 -k 4 --left-links links | weft convert - -o store");
  }

  static std::string Command(const std::string& flags) {
    return "weft cluster store --scratch scratch --checkpoint-every 0 " + flags;
  }

  // A directory of the user's in the way fails the run at its very end, and so
  // leaves its checkpoints. The run waits for its input until the directory is
  // there.
  void FailLate(const std::string& flags) const {
    const Outcome outcome = box_.Shell(
        "{ until [[ -d .r.weft-partial ]]; do sleep 0.01; done; mkdir -p "
        "r/mine; weft export store; } | weft cluster - --scratch scratch "
        "--checkpoint-every 0 -o r " +
        flags);
    ASSERT_EQ(outcome.status, 2) << outcome.err;
    box_.Output("rm -r r .r.weft-partial");
    ASSERT_FALSE(box_.Snapshot("scratch").empty());
  }

  std::string RerunLog(const std::string& flags,
                       const std::string& filter = "cat") const {
    return box_.Output("weft export store | " + filter +
                       " | weft cluster - --scratch scratch -o r " + flags +
                       " 2>&1; mv r/left.tsv labels; rm -r r");
  }

  Sandbox box_;
};

// WEFT_KILLS sets how many.
TEST_F(Interruption, EveryRerunAfterAKillGivesTheUninterruptedLabels) {
  const char* const asked = std::getenv("WEFT_KILLS");
  const int kills = asked != nullptr ? std::stoi(asked) : kSanitized ? 10 : 20;
  const std::vector<std::string> jobs = {
      "-k 4",
      "--levels",
      "-k 4 --method hope --side right",
      "-k 4 --method hope-snem --previous earlier",
      "-k 4 --method pcv",
      "--method brim --max-k 3",
      "-k 4 --method sre",
      "--method abc-gma --left-similarity links --left-attributes links",
      "-k 4 --method hope-fnem",
      "-k 4 --route multilevel"};
  box_.Output(Command("-k 4 --method hope-snem --seed 1 -o earlier"));
  Random random(7);
  int resumed = 0;
  for (const std::string& job : jobs) {
    const auto start = std::chrono::steady_clock::now();
    box_.Output(Command(job + " -o whole --force"));
    const std::chrono::duration<double> span =
        std::chrono::steady_clock::now() - start;
    for (int killed = 0; killed < kills / std::ssize(jobs);) {
      const std::string run = Command(job + " -o r --force");
      killed += box_.Shell(absl::StrFormat(
                               "timeout --foreground -s KILL %.4f %s",
                               0.001 + span.count() * random.Uniform(), run))
                            .status != 0
                    ? 1
                    : 0;
      const Outcome rerun = box_.Shell(run);
      ASSERT_EQ(rerun.status, 0) << rerun.err;
      resumed += rerun.err.find("resumed") != std::string::npos ? 1 : 0;
      for (const std::string file : {"/left.tsv", "/right.tsv", "/model"})
        ASSERT_TRUE(box_.Read("r" + file) == box_.Read("whole" + file))
            << job << file;
      ASSERT_TRUE(box_.Snapshot("scratch").empty()) << job;
    }
  }
  EXPECT_GE(resumed, kills / 20);
}

TEST_F(Interruption, ACheckpointServesOnlyTheSameInputAndOptions) {
  const std::string expected = box_.Output(Command("-k 4"));
  FailLate("-k 4");
  EXPECT_THAT(RerunLog("-k 4 --threads 1"), HasSubstr("resumed"));
  EXPECT_TRUE(box_.Read("labels") == expected);

  FailLate("-k 4");
  box_.Output(
      "for f in scratch/*/*; do printf XXXX | dd of=$f bs=1 seek=100 "
      "conv=notrunc; done");
  EXPECT_THAT(RerunLog("-k 4"), Not(HasSubstr("resumed")));
  EXPECT_TRUE(box_.Read("labels") == expected);

  for (const auto& [flags, filter] :
       {std::pair("-k 4 --seed 1", "cat"), {"-k 4", "sed 9d"}}) {
    FailLate("-k 4");
    EXPECT_THAT(RerunLog(flags, filter), Not(HasSubstr("resumed")));
    EXPECT_TRUE(box_.Snapshot("scratch").empty());
  }
}

// It would run for hours.
constexpr const char* kEndlessRun = R"(
  env --default-signal=INT,HUP ${ignoring:-} weft cluster store --scratch scratch --checkpoint-every 0 -k 4 --method hope --power-iterations 9999999 --no-check -o r 2> log &
  run=$!
  trap '{ kill -KILL $run && wait $run; } 2> /dev/null || true' EXIT
  until compgen -G 'scratch/*/0b' > /dev/null; do kill -0 $run; ((SECONDS < 30)); sleep 0.01; done
)";

TEST_F(Interruption, ASignalStopsTheRunAndLeavesNoOutput) {
  for (const auto& [name, status] :
       {std::pair("INT", 130), {"TERM", 143}, {"HUP", 129}}) {
    EXPECT_EQ(box_.Shell(absl::StrFormat("%s kill -%s $run; wait $run",
                                         kEndlessRun, name))
                  .status,
              status);
    EXPECT_EQ(box_.Output("rm -r scratch/*; ls -A"),
              "links\nlog\nscratch\nstore\n");
  }
}

TEST_F(Interruption, ASignalThatWasInheritedAsIgnoredStaysSo) {
  EXPECT_EQ(
      box_.Shell(absl::StrFormat(
                     "ignoring=--ignore-signal=HUP,INT %s kill -HUP $run; kill "
                     "-INT $run; sleep 0.2; kill -TERM $run; wait $run",
                     kEndlessRun))
          .status,
      143);
}

TEST_F(Interruption, ASecondRunOnOneOutputIsRefusedAndTouchesNothing) {
  const Outcome outcome =
      box_.Shell(kEndlessRun + Command("-k 3 -o r") +
                 " || echo $?; touch -d '3 days ago' scratch/*; " +
                 Command("-k 3 -o other") + "; ls scratch/*; kill -0 $run");
  EXPECT_EQ(outcome.out, "1\n0a\n0b\n");
  EXPECT_THAT(outcome.err, HasSubstr("another run"));
  box_.Output("touch -d '3 days ago' scratch/*; " +
              Command("-k 3 -o other --force"));
  EXPECT_TRUE(box_.Snapshot("scratch").empty());
}

TEST_F(Interruption, AShardThatShrinksUnderARunIsAnErrorWithItsName) {
  EXPECT_EQ(box_.Shell(std::string(kEndlessRun) +
                       "truncate -s 0 store/shard-00000; wait $run")
                .status,
            3);
  EXPECT_THAT(box_.Read("log"), HasSubstr("store/shard-00000"));
}

TEST_F(Interruption, AJsonLogHasAnObjectOnEveryLine) {
  std::istringstream log(
      box_.Output(Command("-k 4 -o r --log-format json 2>&1; ") +
                  Command("-k 4 -o r --log-format json 2>&1 || true")));
  std::set<std::string> levels;
  for (std::string line; std::getline(log, line);)
    levels.insert(Json::parse(line).at("level"));
  EXPECT_THAT(levels, testing::ElementsAre("error", "info", "progress"));
}

TEST_F(Interruption, AJsonLogEndsWithTheOutcomeAndTheSummaryNamesTheRun) {
  const auto last_record = [&](const std::string& flags) {
    return Json::parse(
        box_.Output("{ " + Command(flags) +
                    " --log-format json 2>&1 || true; } | tail -1"));
  };
  const Json done = last_record("-k 4 -o r");
  const Json summary = Json::parse(box_.Read("r/summary.json"));
  EXPECT_EQ(done["outcome"], "done");
  for (const char* key : {"run_id", "k", "modularity", "graph"})
    EXPECT_EQ(done.at(key), summary.at(key));
  EXPECT_EQ(summary["inputs"], Json::array({"store"}));
  EXPECT_EQ(
      summary["graph"]["fingerprint"],
      Json::parse(box_.Output("weft info store --json")).at("fingerprint"));
  EXPECT_EQ(box_.Output("weft --version"),
            absl::StrFormat("weft %s (%s)\n",
                            summary["weft_version"].get<std::string>(),
                            summary["simd"].get<std::string>()));
  EXPECT_THAT(summary["time"].get<std::string>(),
              testing::MatchesRegex("2...-..-..T..:..:..Z"));
  EXPECT_NE(last_record("-k 4 -o r --force")["run_id"], done["run_id"]);
  EXPECT_EQ(last_record("-k 2 --previous r --max-moved 0")["exit_status"], 5);
}

TEST_F(Interruption, QuietDoesNotHideAWarning) {
  const std::string run =
      "{ weft export store; echo broken; } | weft cluster - -k 4 -o r --force "
      "--skip-bad-lines --quiet 2>&1";
  EXPECT_THAT(
      box_.Output(run),
      testing::StartsWith("weft: warning: standard input: skipped 1 bad line"));
  const Json record = Json::parse(box_.Output(run + " --log-format json"));
  EXPECT_EQ(record["level"], "warning");
  const Json summary = Json::parse(box_.Read("r/summary.json"));
  EXPECT_EQ(summary["warnings"], Json::array({record["message"]}));
  EXPECT_THAT(summary["notices"].dump(), HasSubstr("edge list"));
}

}  // namespace
}  // namespace weft
