// weft nightly, run as cron would.

#include <cstdio>
#include <deque>
#include <sstream>

#include "absl/strings/str_join.h"

#include "engine/random.h"
#include "tests/support/sandbox.h"
#include "tests/support/tables.h"

namespace weft {
namespace {

using testing::HasSubstr;

class Nights : public testing::Test {
 protected:
  Nights() { box_.Output("mkdir -p job/inbox job/deletions scratch"); }

  // About 60 edges between two groups of users and items, unlike any other
  // `day`'s.
  static std::string Day(int day, const char* format = "u%d\ti%d\t%d\n") {
    Random random(day);
    std::string text;
    for (int i = 0; i < 60; ++i) {
      char line[64];
      const int group = i % 2;
      std::snprintf(line, sizeof line, format,
                    group * 10 + static_cast<int>(random.Below(10)),
                    group * 10 + static_cast<int>(random.Below(11)),
                    1 + static_cast<int>(random.Below(4)));
      text += line;
    }
    return text;
  }

  void Deliver(const std::string& name, const std::string& text) const {
    box_.Write("job/inbox/" + name, text);
  }
  Outcome Night(const std::string& flags = "") const {
    return box_.Shell("weft nightly job -k 2 --scratch scratch " + flags);
  }
  Json Published() const {
    return Json::parse(box_.Read("job/current/summary.json"));
  }
  std::string Link() const { return box_.Output("readlink job/current"); }

  // Whether the published graph is that of `text`.
  bool Publishes(const std::string& text, const std::string& flags = "") const {
    box_.Write("expected", text);
    return Published()["graph"]["fingerprint"] ==
           Json::parse(box_.Output(
               "weft convert expected -o expected.weft --force --format "
               "edges " +
               flags + "; weft info expected.weft --json"))["fingerprint"];
  }

  Sandbox box_;
};

TEST_F(Nights, EmptyNightsAreFineAndTheInboxItselfIsLeftAlone) {
  box_.Output("mv job/inbox drop; chmod 2770 drop; ln -s ../drop job/inbox");
  EXPECT_EQ(Night().status, 0);
  Deliver("empty.tsv", "");
  EXPECT_EQ(Night().status, 0);
  Deliver("monday.tsv", Day(1));
  Deliver(".tuesday.tsv", Day(2));
  Deliver("wednesday.tsv.part", Day(3));
  ASSERT_EQ(Night().status, 0);
  EXPECT_EQ(Night().status, 0);
  EXPECT_TRUE(Publishes(Day(1)));
  EXPECT_EQ(Link(), "results/000001\n");
  EXPECT_THAT(box_.Read("job/current/report.html"), HasSubstr("2 clusters"));
  EXPECT_EQ(box_.Read("job/taken/000001/monday.tsv"), Day(1));
  EXPECT_EQ(box_.Output("stat -c %a drop; ls -A job/inbox/"),
            "2770\n.tuesday.tsv\nwednesday.tsv.part\n");
}

TEST_F(Nights, ARepeatIsSkippedWithAWarningUnderAnyNameOrCompression) {
  Deliver("monday.tsv", Day(1));
  ASSERT_EQ(Night().status, 0);
  box_.Output("gzip < job/taken/000001/monday.tsv > job/inbox/again.gz");
  Deliver("monday.tsv", Day(2));
  const Outcome outcome = Night("--quiet");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("warning: job/inbox/again.gz is skipped"));
  EXPECT_TRUE(Publishes(Day(1) + Day(2)));
}

TEST_F(Nights, APartCountsOnceWhetherItComesAloneInAFolderOrInAnArchive) {
  Deliver("export/part-0.tsv", Day(1));
  Deliver("export/.part-1.tsv.Xy12ab", "u1");
  Deliver("README.txt", "Daily export\n");
  ASSERT_EQ(Night().status, 0);
  EXPECT_EQ(box_.Output("rm job/inbox/export/.part*; ls job"),
            "deletions\ninbox\nstate\n");
  ASSERT_EQ(Night().status, 0);
  Deliver("export/part-0.tsv", Day(1));
  Deliver("export/part-1.tsv", Day(2));
  Deliver("export/_committed_7", "{}");
  EXPECT_THAT(Night().err, HasSubstr("export/part-0.tsv is skipped"));
  Deliver("alone.tsv", Day(2));
  box_.Output("zip -qj job/inbox/old.zip job/taken/000001/export/part-0.tsv");
  ASSERT_EQ(Night().status, 0);
  EXPECT_TRUE(Publishes(Day(1) + Day(2)));
}

TEST_F(Nights, AFileThatNeedsMoreMemoryWaitsAndTheOthersArePublished) {
  box_.Write("large", Day(1));
  box_.Output("xz -9 < large > job/inbox/a.xz");
  Deliver("b", Day(2));
  EXPECT_EQ(Night("--memory 64M").status, 4);
  EXPECT_TRUE(Publishes(Day(2)));
  EXPECT_EQ(Night("--memory 256M").status, 0);
  EXPECT_TRUE(Publishes(Day(1) + Day(2)));
}

TEST_F(Nights, WarningsReachTheSummaryThoughTheirRunFails) {
  Deliver("a", Day(1) + "u3\n");
  ASSERT_EQ(box_.Shell("weft nightly job -k 999 --skip-bad-lines").status, 2);
  ASSERT_EQ(Night().status, 0);
  EXPECT_THAT(Published()["warnings"].dump(), HasSubstr("skipped 1 bad line"));
}

TEST_F(Nights, AnOlderBackupIsRefusedUntilTheLaterFilesAreDeliveredAgain) {
  for (const int day : {1, 2}) {
    Deliver("day", Day(day));
    box_.Output(
        "weft nightly job -k 2; [[ -d backup ]] || cp -a job/state backup");
  }
  box_.Output("rm -r job/state; mv backup job/state");
  EXPECT_EQ(Night().status, 3);
  box_.Output("mv job/taken/000002/day job/inbox; rmdir job/taken/000002");
  ASSERT_EQ(Night().status, 0);
  EXPECT_TRUE(Publishes(Day(1) + Day(2)));
}

TEST_F(Nights, AFileThatDoesNotFitTheFirstReadingIsRejectedWithItsReason) {
  const auto csv = [](const std::string& header, int day, const char* row) {
    return header + "\n" + Day(day, row);
  };
  const std::tuple<std::string, std::string, const char*> cases[] = {
      {Day(1), Day(2, "u%d\ti%d\n"), "no column \"3\""},
      {Day(1, "u%d\ti%d\n"), Day(2), "it has 3 columns"},
      {Day(1, "u%d\ti%d\n"), csv("user\titem", 2, "u%d\ti%d\n"),
       "had 2 columns and no header"},
      {csv("user,item,count", 1, "u%d,i%d,%d\n"),
       csv("user,item,price", 2, "u%d,i%d,%d\n"), "no column \"count\""},
      {csv("user,item", 1, "u%d,i%d\n"),
       csv("user,item,count", 2, "u%d,i%d,%d\n"),
       "earlier files had the columns user, item"},
      {Day(1), Day(2) + "u3", "bad:61"}};
  for (const auto& [first, bad, reason] : cases) {
    box_.Output("rm -r job");
    Deliver("first", first);
    ASSERT_EQ(Night().status, 0);
    Deliver("bad", bad);
    EXPECT_EQ(Night().status, 3) << reason;
    EXPECT_EQ(box_.Read("job/rejected/bad"), bad);
    EXPECT_THAT(box_.Read("job/rejected/bad.reason"), HasSubstr(reason));
    EXPECT_EQ(Night().status, 0);
    EXPECT_TRUE(Publishes(first));
  }
}

TEST_F(Nights, ColumnsAreFoundByNameAndFlagsNeedNotBeRepeated) {
  Deliver("a.csv", "who,what,n\n" + Day(1, "u%d,i%d,%d\n"));
  ASSERT_EQ(Night("--left what --right who --weight n").status, 0);
  Deliver("b.csv", "n;shop;what;who\n" + Day(2, "%3$d;x;i%2$d;u%1$d\n"));
  box_.Write("job/deletions/c.csv", "who,what\nu99,i1\n");
  Deliver("d.csv", "who,what,n\nu99,i1,1\n");
  ASSERT_EQ(Night().status, 0);
  EXPECT_TRUE(Publishes(Day(1) + Day(2), "--left 2 --right 1 --weight 3"));
  EXPECT_EQ(Night("--unweighted").status, 2);
  Deliver("e.csv", "who,what,amount\n" + Day(3, "u%d,i%d,%d\n"));
  EXPECT_THAT(Night("--weight amount").err,
              HasSubstr("warning: the reading flags have changed"));
  EXPECT_TRUE(
      Publishes(Day(1) + Day(2) + Day(3), "--left 2 --right 1 --weight 3"));
}

TEST_F(Nights, EveryShapingFlagGivesTheGraphOfAFreshConversion) {
  for (const std::string flags :
       {"--min-degree 8", "--min-degree 2,8 --max-share 0.45", "--unweighted",
        "--duplicates max", "--duplicates once"}) {
    box_.Output("rm -r job");
    std::string all;
    for (int day = 0; day < 3; ++day) {
      const std::string text =
          Day(day, "u%d\ti%d\t0.%d7\n") + Day(day + 9, "u%d\ti%d\t0.%d1\n");
      Deliver("day", text);
      all += text;
      Night(flags);
    }
    EXPECT_TRUE(Publishes(all, flags)) << flags;
  }
}

TEST_F(Nights, ANewListOfVerticesToDropIsNews) {
  Deliver("day", Day(1));
  for (const char* list : {"u1\n", "u1\nu12\n"}) {
    box_.Write("bots", list);
    ASSERT_EQ(box_.Shell("weft nightly job -k auto --drop-left bots").status,
              0);
    EXPECT_TRUE(Publishes(Day(1), "--drop-left bots"));
  }
}

TEST_F(Nights, AResultThatLosesHalfTheVerticesIsHeldBackUntilItIsAllowed) {
  Deliver("all", Day(1));
  ASSERT_EQ(Night().status, 0);
  const std::string few = "u1\ti1\t1\nu2\ti1\t1\nu2\ti2\t1\n";
  Deliver("few", few);
  EXPECT_EQ(Night("--window 1").status, 5);
  const Outcome idle = Night("--window 1");
  EXPECT_EQ(idle.status, 0);
  EXPECT_THAT(idle.err, HasSubstr("still held back"));
  EXPECT_TRUE(Publishes(Day(1)));
  EXPECT_EQ(Night("--window 1 --max-lost 1").status, 0);
  EXPECT_TRUE(Publishes(few));
}

TEST_F(Nights, LostStateIsRefusedAndNeverPublished) {
  Deliver("a", Day(1));
  ASSERT_EQ(Night().status, 0);
  box_.Output("cp -a job sound");
  for (const std::string damage :
       {"rm -r job/state", "echo { > job/state/ledger.json",
        "truncate -s -1 job/state/records/*", "rm job/state/records/*"}) {
    box_.Output("rm -r job; cp -a sound job; " + damage);
    Deliver("b", Day(2));
    EXPECT_EQ(Night().status, 3) << damage;
    EXPECT_EQ(Link(), "results/000001\n");
  }
  box_.Output("cp job/taken/000001/a job/inbox/; rm -r job/graph.weft");
  EXPECT_EQ(Night("--drop-batch 1").status, 0);
  EXPECT_TRUE(Publishes(Day(1) + Day(2)));
}

TEST_F(Nights, KeepPrunesAndARollbackLastsUntilThereIsNews) {
  for (int day = 1; day <= 6; ++day) {
    Deliver("day", Day(day));
    ASSERT_EQ(Night("--window 2 --keep 2").status, 0);
    if (day == 1) box_.Output("chmod 750 job/current/");
  }
  EXPECT_EQ(box_.Output("ls job/results; ls job/taken; ls job/state/records | "
                        "wc -l; stat -Lc %a job/current"),
            "000005\n000006\n000005\n000006\n4\n750\n");
  box_.Output("cd job; ln -s results/000005 back; mv -T back current");
  EXPECT_EQ(Night("--window 2 --keep 2").status, 0);
  EXPECT_TRUE(Publishes(Day(4) + Day(5)));
  EXPECT_THAT(Night("--window 6").err,
              HasSubstr("warning: the graph lacks 2 batches"));
}

TEST_F(Nights, ASecondRunAtTheSameTimeIsRefused) {
  Deliver("a", Day(1));
  const Outcome outcome =
      box_.Shell("mkdir job/state; flock job/state/lock weft nightly job");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(box_.Read("job/inbox/a"), Day(1));
}

TEST_F(Nights, ALedgerOfVersion1AlwaysOpens) {
  box_.Output("cp -r " WEFT_SOURCE_DIR "/tests/fixtures/nightly-v1/state job/");
  const std::string header = "user,item,count\n";
  Deliver("again.csv", header + "a,x,1\na,y,2\nb,y,1\nc,z,3\nc,y,1\n");
  Deliver("new.csv", "item,user,count\nz,b,5\n");
  ASSERT_EQ(Night().status, 0);
  EXPECT_TRUE(Publishes(header + "a,x,1\na,y,2\nb,y,1\nc,z,3\nb,z,5\n"));
}

TEST_F(Nights, ALedgerOfVersion2AlwaysOpens) {
  box_.Output("cp -r " WEFT_SOURCE_DIR "/tests/fixtures/nightly-v2/state job/");
  const std::string header = "user,item,count\n";
  Deliver("again/day=1/part-0.csv", header + "a,x,1\nb,y,2\n");
  Deliver("new/day=2/part-0.csv", header + "a,x,1\nb,y,2\n");
  ASSERT_EQ(Night().status, 0);
  EXPECT_TRUE(Publishes(header + "a,x,2\nb,y,4\nc,y,1\n"));
}

TEST_F(Nights, AnyChangedByteOfTheStateStopsTheRunBeforeItDeletesAnything) {
  for (const int day : {1, 2}) {
    Deliver("day", Day(day));
    ASSERT_EQ(Night("--window 1").status, 0);
  }
  Deliver("day", Day(3));
  box_.Output("cp -a job sound");
  std::istringstream files(box_.Output("find job/state -type f -size +0"));
  Random random(29);
  for (std::string file; files >> file;) {
    for (int trial = 0; trial < Cases(12); ++trial) {
      box_.Output("rm -r job; cp -a sound job");
      std::string bytes = box_.Read(file);
      const size_t place = random.Below(bytes.size());
      bytes[place] ^= 1;
      box_.Write(file, bytes);
      ASSERT_EQ(Night("--window 1 --keep 1").status, 3) << file << place;
      ASSERT_EQ(Link(), "results/000002\n");
      box_.Output("for f in sound/state/records/*; do ls job/${f#*/}; done");
    }
  }
}

TEST_F(Nights, ALedgerOfVersion1IsCheckedAgainstItselfAndItsRecords) {
  const auto after = [&](const std::function<void(Json&)>& damage) {
    box_.Output("rm -r job; mkdir job; cp -r " WEFT_SOURCE_DIR
                "/tests/fixtures/nightly-v1/state job/");
    Json ledger = Json::parse(box_.Read("job/state/ledger.json"));
    damage(ledger["batches"]);
    box_.Write("job/state/ledger.json", ledger.dump());
    return Night();
  };
  EXPECT_EQ(after([](Json& all) { all[0]["files"][0]["records"] = 4; }).status,
            3);
  EXPECT_EQ(after([](Json& all) { all.push_back(Json(all[0])); }).status, 3);
  EXPECT_THAT(after([](Json& all) { all.erase(0); }).err,
              HasSubstr("warning: the ledger does not list"));
  EXPECT_THAT(box_.Output("ls job/state/unlisted"), HasSubstr(".edges"));
}

TEST_F(Nights, DasksPartsAreTakenAndALongWaitIsAWarning) {
  Deliver("export/0.part", Day(1));
  Deliver("export/1.part", Day(2));
  Deliver("upload.tsv.part", Day(3));
  EXPECT_EQ(Night("--quiet").err, "");
  EXPECT_TRUE(Publishes(Day(1) + Day(2)));
  box_.Output("touch -d '2 days ago' job/inbox/*");
  EXPECT_THAT(Night("--quiet").err, HasSubstr("has waited for over a day"));
}

TEST_F(Nights, PartsCountOnlyOnceTheirLogCommitsThem) {
  Deliver("export/part-0-tid-7-u.tsv", Day(1));
  Deliver("export/_started_7", "");
  Deliver("day=1/any.tsv", Day(2));
  ASSERT_EQ(Night().status, 0);
  EXPECT_TRUE(Publishes(Day(2)));
  Deliver("export/_committed_7", R"({"added": ["part-0-tid-7-u.tsv"]})");
  ASSERT_EQ(Night().status, 0);
  EXPECT_TRUE(Publishes(Day(1) + Day(2)));
  for (const char* log : {"_delta_log/0.json", "_spark_metadata/0",
                          "_started_8", "metadata/v1.metadata.json"}) {
    box_.Output("rm -rf job/inbox/*");
    Deliver("data/part-0.tsv", Day(3));
    Deliver(log, "{}");
    EXPECT_EQ(Night().status, 3) << log;
    EXPECT_EQ(box_.Read("job/inbox/data/part-0.tsv"), Day(3));
  }
}

TEST_F(Nights, APrunedFileLeavesFewBytesAndASummaryListsAThousand) {
  const int files = kSanitized ? 1100 : 3000;
  box_.Output(absl::StrFormat(
      R"(seq %d | awk '{ f = "job/inbox/" $1; print "u" $1 %% 9 "\ti" $1 > f; close(f) }')",
      files));
  ASSERT_EQ(Night().status, 0);
  EXPECT_EQ(Published()["inputs"].size(), 1000);
  EXPECT_EQ(Published()["earlier_inputs"], files - 1000);
  for (const int day : {1, 2}) {
    Deliver("day", Day(day, "u%d\ti%d\n"));
    ASSERT_EQ(Night("--window 1 --keep 1 --max-lost 1").status, 0);
  }
  EXPECT_LT(std::stoi(box_.Output("find job/state -type f -exec cat {} + | "
                                  "wc -c")),
            16 * files);
}

TEST_F(Nights, SixtyUntidyNightsEachPublishAFreshConversion) {
  constexpr size_t kWindow = 7;
  const std::string run =
      "weft nightly job -k 2 --scratch scratch --window 7 --keep 3 "
      "--min-degree 2";
  Random random(16);
  std::deque<std::vector<std::string>> window;  // The lines of each batch.
  std::vector<std::string> delivered;
  double seconds = 0.05;
  for (int night = 0; night < Cases(60); ++night) {
    const std::string name = absl::StrFormat("%d.tsv", night % 3);
    if (night == 0 || random.Below(5) > 0) {
      window.emplace_back();
      for (size_t file = 0, files = 1 + random.Below(2); file < files; ++file) {
        Deliver(std::to_string(file) + name,
                delivered.emplace_back(Day(2 * night + static_cast<int>(file),
                                           "u%d\ti%d\t0.%d3\n")));
        std::istringstream lines(delivered.back());
        for (std::string line; std::getline(lines, line);)
          window.back().push_back(line + "\n");
      }
      if (window.size() > kWindow) window.pop_front();
    }
    if (random.Below(4) == 0)
      Deliver("repeat" + name, delivered[random.Below(delivered.size())]);
    const bool has_bad_file = random.Below(5) == 0;
    if (has_bad_file)
      box_.Output(
          "seq 9999 | sed 's/.*/u&\\ti1\\t1/' | gzip > whole; head -c 9000 "
          "whole > job/inbox/cut.gz");
    if (random.Below(4) == 0) {
      std::string pairs = absl::StrFormat("u%d\tnever\n", night);
      for (int i = 0; i < 5; ++i) {
        const std::string line =
            window.back()[random.Below(window.back().size())];
        const std::string pair = line.substr(0, line.rfind('\t'));
        pairs += pair + "\n";
        for (auto& batch : window)
          std::erase_if(batch, [&](const std::string& other) {
            return other.starts_with(pair + "\t");
          });
      }
      box_.Write("job/deletions/" + name, pairs);
    }
    const bool is_killed = random.Below(2) == 0;
    for (int kill = 0; is_killed && kill < 3; ++kill)
      box_.Shell(absl::StrFormat("timeout --foreground -s KILL %.4f %s",
                                 0.001 + seconds * random.Uniform(), run));
    const Outcome outcome = box_.Shell(run + " --log-format json");
    if (!is_killed || outcome.status != 0) {
      ASSERT_EQ(outcome.status, has_bad_file ? 3 : 0) << night << outcome.err;
    }
    const Json last =
        Json::parse(outcome.err.substr(outcome.err.rfind("{\"time\"")));
    if (last["published"] == true) seconds = last["seconds"];

    std::string expected;
    for (const auto& batch : window) expected += absl::StrJoin(batch, "");
    ASSERT_TRUE(Publishes(expected, "--min-degree 2")) << night;
    ASSERT_EQ(box_.Output(
                  "ls job/inbox/ job/deletions/ | grep -vc '/:$\\|^$' || true"),
              "0\n")
        << night;
  }
}

// The script of weft 0.1's manual.
TEST(NightlyScript, TheEarlierRecipeStillRuns) {
  const Sandbox box;
  box.Write("nightly",
            R"(set -euo pipefail; shopt -s nullglob; exec 9> .lock; flock -n 9
      options=(--memory 2G --log-format json)
      mkdir -p next; [[ -d next/edges ]] || mv inbox next/edges; mkdir -p inbox
      [[ -d next/graph.weft ]] || weft convert current/*.weft next/edges/* -o next/graph.weft "${options[@]}"
      rm -rf current; mv next current
      if [[ -d result ]]; then options+=(--previous result --force); fi
      weft cluster current/graph.weft -k 6 -o result "${options[@]}"; weft report result --quiet)");
  const std::string summary =
      box.Output(R"(mkdir inbox; weft generate shoppers | split -n r/3 - day
      for day in day*; do mv $day inbox/; bash nightly; done
      bash nightly; cat result/summary.json)");
  EXPECT_THAT(summary, HasSubstr("\"previous\""));
  EXPECT_EQ(JsonNumber(summary, "total_weight"),
            std::stod(box.Output("weft generate shoppers | awk -F '\\t' '{ sum "
                                 "+= $3 } END { print sum }'")));
  EXPECT_EQ(box.Shell("weft nightly .").status, 2);
  EXPECT_EQ(
      JsonNumber(
          box.Output("mkdir -p new/inbox; cp -r current/graph.weft new/inbox; "
                     "weft nightly new -k 6; cat new/current/summary.json"),
          "total_weight"),
      JsonNumber(summary, "total_weight"));
}

}  // namespace
}  // namespace weft
