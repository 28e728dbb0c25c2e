// Fails every file operation of a command in turn.

#include <atomic>
#include <cerrno>

#include "absl/strings/match.h"

#include "io/file/file.h"
#include "io/memory/byte_size.h"
#include "tests/support/sandbox.h"
#include "tools/cli/command_line.h"
#include "tools/cli/console.h"

namespace weft {
namespace {

class FileFaults : public testing::Test {
 protected:
  ~FileFaults() override { SetFileFaultHook(nullptr); }

  // Runs a command in this process, with "-o out/x --force" added.
  absl::Status Run(std::vector<std::string> words,
                   uint64_t memory = 48 * kMiB) const {
    words.insert(words.begin(), "weft");
    words.insert(words.end(), {"-o", box_.Path("out/x"), "--force"});
    std::vector<const char*> argv;
    argv.reserve(words.size());
    for (const std::string& word : words) argv.push_back(word.c_str());
    const auto commands = MakeCommands();
    CommonFlags common;
    Command* const command = Must(ParseCommandLine(
        static_cast<int>(argv.size()), argv.data(), commands, common));
    Console console(/*quiet=*/true);
    const Sandbox scratch;  // So that no run resumes another.
    return command->Run({.memory_bytes = memory,
                         .threads = 2,
                         .scratch_directory = scratch.Path()},
                        console);
  }

  // The file operations of a run that succeeds.
  std::vector<std::string> OperationsOf(const std::vector<std::string>& words,
                                        uint64_t memory = 48 * kMiB) const {
    std::mutex mutex;
    std::vector<std::string> operations;
    SetFileFaultHook([&](std::string_view operation) {
      const std::scoped_lock lock(mutex);
      operations.emplace_back(operation);
      return 0;
    });
    const absl::Status status = Run(words, memory);
    SetFileFaultHook(nullptr);
    Must(status);
    return operations;
  }

  // FailInTurn(), for a job that must spill. Each array that does creates a
  // file.
  void FailSpilledInTurn(const std::vector<std::string>& words, int samples) {
    constexpr int kFewestSpilledArrays = 4;
    ASSERT_GE(std::ranges::count(OperationsOf(words), "create"),
              std::ranges::count(OperationsOf(words, kGiB), "create") +
                  kFewestSpilledArrays);
    FailInTurn(words, samples);
  }

  // Tries about `samples` of the operations, or all.
  void FailInTurn(const std::vector<std::string>& words, int samples = 1000) {
    Must(Run(words));
    const std::vector<std::string> operations = OperationsOf(words);
    // Data is synced, then published, then the rename is synced.
    const size_t rename =
        std::ranges::find(operations, "rename") - operations.begin();
    ASSERT_EQ(rename + 3, operations.size());
    EXPECT_EQ(operations.back(), "sync");
    const auto after_writes =
        std::find(operations.rbegin(), operations.rend(), "write").base();
    EXPECT_GT(std::count(after_writes, operations.end(), "sync"),
              box_.Snapshot("out/x").size());

    const auto before = box_.Snapshot("out");
    for (size_t victim = 0; victim <= rename;
         victim += 1 + rename / Cases(samples)) {
      std::atomic<size_t> count = 0;
      const int error = victim % 2 == 0 ? ENOSPC : EIO;
      SetFileFaultHook(
          [&](std::string_view) { return count++ == victim ? error : 0; });
      const absl::Status status = Run(words);
      ASSERT_FALSE(status.ok()) << victim << " " << operations[victim];
      EXPECT_THAT(std::string(status.message()),
                  testing::HasSubstr(std::generic_category().message(error)))
          << victim;
      // A finished output is kept, until the next run.
      if (absl::StrContains(status.message(), "stays in"))
        box_.Output("rm -r out/.x.weft-partial");
      ASSERT_TRUE(box_.Snapshot("out") == before) << victim << " " << status;
    }
  }

  Sandbox box_;
};

TEST_F(FileFaults, ConvertKeepsTheEarlierStore) {
  box_.Output("weft generate bicliques > edges");
  FailInTurn({"convert", box_.Path("edges")});
}

TEST_F(FileFaults, ClusterKeepsTheEarlierResult) {
  box_.Output("weft generate bicliques > edges");
  FailInTurn(
      {"cluster", box_.Path("edges"), "-k", "3", "--checkpoint-every", "0"});
}

TEST_F(FileFaults, TheExternalSortFailsCleanly) {
  // One hub has more edges than can be sorted in memory.
  box_.Output(
      "{ seq 400000 | sed 's/.*/& 0/'; seq 300000 | sed 's/^/0 /'; } > edges");
  FailInTurn({"convert", box_.Path("edges")}, 40);
}

TEST_F(FileFaults, SpilledMatricesFailCleanly) {
  box_.Output(
      "weft generate planted --left 100000 --right 90000 --edges 300000 | weft "
      "convert - -o store");
  FailSpilledInTurn(
      {"cluster", box_.Path("store"), "-k", "8", "--method", "hope-snem",
       "--power-iterations", "1", "--no-checkpoints"},
      15);
}

TEST_F(FileFaults, SpilledLevelsFailCleanly) {
  box_.Output("weft generate tail --right 130000 | weft convert - -o store");
  FailSpilledInTurn({"cluster", box_.Path("store"), "--no-checkpoints"},
                    kSanitized ? 4 : 16);
}

TEST_F(FileFaults, AShortWriteIsAFullDisk) {
  const Outcome outcome = box_.Shell(
      "weft generate planted > edges; mkdir out; ulimit -f 100; weft convert "
      "edges -o out/store");
  EXPECT_EQ(outcome.status, 4);
  EXPECT_TRUE(box_.Snapshot("out").empty());
}

}  // namespace
}  // namespace weft
