#include <thread>

#include "engine/random.h"
#include "io/system/byte_size.h"
#include "io/system/directory.h"
#include "io/system/paged_array.h"
#include "io/system/pipeline.h"
#include "tests/support/sandbox.h"

namespace weft {
namespace {

using testing::ElementsAre;
using testing::Pair;

TEST(ByteSize, ReadsBinaryUnitsAndRefusesTheRest) {
  EXPECT_EQ(Must(ParseByteSize("256M")), 268435456);
  EXPECT_EQ(Must(ParseByteSize("1.5gib")), 1610612736);
  EXPECT_EQ(Must(ParseByteSize("4096")), 4096);
  for (const char* text : {"", "G", "-1G", "0", "2X", "nan", "1e30"})
    EXPECT_THAT(ParseByteSize(text), IsUsageError("is not a size")) << text;
}

TEST(MemoryLedger, NamesTheBudgetNeededAndTakesLoansBack) {
  MemoryLedger ledger(10 * kMiB);
  {
    const Reservation held = Must(ledger.Reserve(6 * kMiB, "one"));
    EXPECT_THAT(ledger.Reserve(5 * kMiB, "another"),
                IsSpaceError("another; it needs --memory 11M"));
  }
  EXPECT_EQ(ledger.available(), 10 * kMiB);
}

TEST(FreeSpace, NamesTheAmountNeeded) {
  EXPECT_THAT(RequireFreeSpace(Sandbox().Path(), 900000 * kGiB),
              IsSpaceError("needs 900000G of scratch space"));
}

TEST(PagedArray, ActsAsAVectorWithATinyCache) {
  const auto workspace = Must(Workspace::Create({}));
  auto paged = Must(PagedArray<uint64_t>::Create(*workspace, 5000, 2 * kKiB));
  std::vector<uint64_t> plain(5000);
  Random random(1);
  for (int i = 0; i < 20000; ++i) {
    const size_t to = random.Below(5000);
    const size_t from = random.Below(5000);
    const uint64_t value = paged.Get(from) + i;
    paged.Mutable(to) = value;
    plain[to] = plain[from] + i;
  }
  for (size_t i = 0; i < plain.size(); ++i) ASSERT_EQ(paged.Get(i), plain[i]);
}

TEST(Pipeline, FinishesInOrderAndReportsTheEarliestError) {
  const auto workspace = Must(Workspace::Create({.threads = 4}));
  std::vector<int> slots(8);
  std::vector<int> finished;
  int next = 0;
  const absl::Status status = RunPipeline(
      *workspace,
      {.slots = slots.size(),
       .read = [&](size_t slot) { return (slots[slot] = next++) < 100; },
       .work =
           [&](size_t slot) {
             if (slots[slot] % 3 == 0)
               std::this_thread::sleep_for(std::chrono::milliseconds(5));
             return slots[slot] < 3 ? absl::OkStatus()
                                    : InputError("item %d", slots[slot]);
           },
       .finish =
           [&](size_t slot) {
             finished.push_back(slots[slot]);
             return absl::OkStatus();
           }});
  EXPECT_THAT(status, IsInputError("item 3"));
  EXPECT_THAT(finished, ElementsAre(0, 1, 2));
}

class OutputDirectoryTest : public testing::Test {
 protected:
  auto Begin(bool force, bool ours = true) {
    return OutputDirectory::Begin(box_.Path("out"), force,
                                  [ours](const std::string&) { return ours; });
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

}  // namespace
}  // namespace weft
