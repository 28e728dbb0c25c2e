// Outputs that appear whole or not at all, on any file system.

#include <cerrno>
#include <csignal>

#include "io/file/output_directory.h"
#include "io/file/output_file.h"
#include "tests/support/sandbox.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::Pair;

class OutputDirectoryTest : public testing::Test {
 protected:
  auto Begin(bool force, bool ours = true) {
    return OutputDirectory::Begin(box_.Path("out"), force,
                                  [ours](const std::string&) { return ours; });
  }

  ~OutputDirectoryTest() override { SetFileFaultHook(nullptr); }

  // Replaces an output of "old" and "a.json" by one of "new" and "a.json".
  absl::Status Replace() {
    WEFT_ASSIGN_OR_RETURN(const auto output, Begin(true));
    for (const char* name : {"new", "a.json"}) {
      WEFT_ASSIGN_OR_RETURN(const File file, output->Create(name));
      WEFT_RETURN_IF_ERROR(file.Append("new"));
    }
    return output->Publish();
  }
  void WriteOld() const {
    box_.Output(
        "rm -rf out .out*; mkdir out; printf old | tee out/old > out/a.json");
  }
  // Fails calls `first` to `last` of one kind, counted from 0.
  static void Fail(std::string_view kind, int error, int first = 0,
                   int last = 999) {
    SetFileFaultHook([=, count = -1](std::string_view operation) mutable {
      return operation == kind && ++count >= first && count <= last ? error : 0;
    });
  }
  static auto IsNewOutput() {
    return ElementsAre(Pair("out", ""), Pair("out/a.json", "new"),
                       Pair("out/new", "new"));
  }

  Sandbox box_;
};

TEST_F(OutputDirectoryTest, LeavesNothingUnlessPublished) {
  Must(Must(Must(Begin(false))->Create("file")).Append("half"));
  EXPECT_TRUE(box_.Snapshot("").empty());
}

TEST_F(OutputDirectoryTest, ReplacesOnlyWithForceAndOnlyItsOwn) {
  box_.Write("out/old", "old");
  EXPECT_THAT(Begin(false), IsUsageError("--force replaces it"));
  EXPECT_THAT(Begin(true, /*ours=*/false), IsUsageError("even --force"));
  const auto output = Must(Begin(true));
  Must(Must(output->Create("new")).Append("new"));
  EXPECT_THAT(box_.Snapshot("out"), ElementsAre(Pair("old", "old")));
  Must(output->Publish());
  EXPECT_THAT(box_.Snapshot(""),
              ElementsAre(Pair("out", ""), Pair("out/new", "new")));
}

TEST_F(OutputDirectoryTest, RefusesASecondRunAndClearsADeadOne) {
  box_.Write(".out.weft-partial/leftover", "from a killed run");
  const auto first = Must(Begin(false));
  Must(first->Create("file"));
  EXPECT_THAT(Begin(false),
              FailsWith(absl::StatusCode::kUnavailable, "another run"));
  Must(first->Publish());
  EXPECT_THAT(box_.Snapshot("out"), ElementsAre(Pair("file", "")));
}

TEST_F(OutputDirectoryTest, KeepsTheModeAndGroupOfWhatItReplaces) {
  WriteOld();
  const std::string access = "stat -c '%a %g' out out/a.json";
  const std::string before = box_.Output(
      "chgrp -R $(id -G | awk '{ print $1 ? $NF : 7 }') out; chmod 2750 out; "
      "chmod 640 out/*; " +
      access);
  Must(Replace());
  EXPECT_EQ(box_.Output(access), before);
  Must(Must(OutputFile::Begin(box_.Path("out/a.json"), true))->Publish());
  EXPECT_EQ(box_.Output(access), before);
}

TEST_F(OutputDirectoryTest, RefillsAMountPointOrALowerLayer) {
  for (const auto& [error, last] :
       {std::pair(EBUSY, 0), {EXDEV, 1}, {EXDEV, 999}}) {
    WriteOld();
    Fail("rename", error, 0, last);
    Must(Replace());
    EXPECT_THAT(box_.Snapshot(""), IsNewOutput()) << error << " " << last;
  }
}

TEST_F(OutputDirectoryTest, ARefillThatIsCutShortIsSettledByTheNextRun) {
  for (int renames = 2; renames < 7; ++renames) {
    WriteOld();
    SetFileFaultHook([renames, count = 0](std::string_view operation) mutable {
      return operation != "rename" ? 0
             : count++ == 0        ? EBUSY
             : count > renames     ? EIO
                                   : 0;
    });
    ASSERT_FALSE(Replace().ok()) << renames;
    SetFileFaultHook(nullptr);
    const std::string seen = box_.Output("cat out/* || true");
    if (!box_.Read("out/a.json").empty()) {
      EXPECT_THAT(seen, testing::AnyOf("oldold", "newnew")) << renames;
    }
    Must(Begin(true));
    EXPECT_THAT(box_.Output("cat out/*"), testing::AnyOf("oldold", "newnew"))
        << renames;
    Must(Replace());
    EXPECT_THAT(box_.Snapshot(""), IsNewOutput()) << renames;
  }
}

TEST_F(OutputDirectoryTest, WorksWhereADirectoryCannotBeSynced) {
  WriteOld();
  Fail("sync", EINVAL, /*first=*/2);
  Must(Replace());
  EXPECT_THAT(box_.Snapshot(""), IsNewOutput());
}

TEST_F(OutputDirectoryTest, KeepsAFinishedOutputWhoseRenameFails) {
  WriteOld();
  Fail("rename", EIO);
  EXPECT_THAT(Replace(), FailsWith(absl::StatusCode::kUnknown, "stays in"));
  EXPECT_EQ(box_.Output("cat out/* .out.weft-partial/*"), "oldoldnewnew");
}

TEST_F(OutputDirectoryTest, FailsBeforeTheWorkIfItCannotWrite) {
  Fail("create", EROFS);
  EXPECT_THAT(Begin(false), FailsWith(absl::StatusCode::kUnknown, "Read-only"));
}

TEST_F(OutputDirectoryTest, LocksARegularFileAndChecksWhatItStaged) {
  WriteOld();
  const auto output = Must(Begin(true));
  Must(Must(output->Create("new")).Append("new"));
  EXPECT_EQ(box_.Shell("test -f .out.weft-partial.lock; flock -n -E 9 "
                       ".out.weft-partial.lock true")
                .status,
            9);
  box_.Output("rm .out.weft-partial/new; printf two > .out.weft-partial/new");
  EXPECT_THAT(output->Publish(),
              FailsWith(absl::StatusCode::kUnavailable, "removed or replaced"));
  EXPECT_EQ(box_.Output("cat out/*"), "oldold");
}

TEST(RealMountPoint, TakesAResultNightAfterNight) {
  const Sandbox box;
  if (box.Shell("mkdir out; unshare -rm mount -t tmpfs none out").status != 0)
    GTEST_SKIP() << "this user cannot mount";
  EXPECT_EQ(
      box.Output(R"(weft generate bicliques > edges; unshare -rm bash -ec '
      mount -t tmpfs none out; mkdir out/lost+found; weft cluster edges -o out
      weft cluster edges -k 2 -o out --force --previous out; LC_ALL=C ls -A out')"),
      "left.tsv\nlost+found\nmodel\npicture.json\nright.tsv\nsummary.json\n");
}

TEST(Pipes, AreOpenedForWritingOnly) {
  const Sandbox box;
  box.Output(
      "weft generate planted | weft convert - -o store; weft generate "
      "bicliques -k 1 | weft convert - -o small; mkfifo pipe");
  for (const std::string pipe : {"/dev/stdout", "/dev/fd/1"})
    EXPECT_EQ(
        box.Shell("timeout 60 weft export store -o " + pipe + " | head -1")
            .status,
        128 + SIGPIPE);
  EXPECT_EQ(
      box.Output("weft export small -o pipe & sleep 0.5; timeout 60 cat pipe"),
      box.Output("weft export small"));
}

}  // namespace
}  // namespace weft
