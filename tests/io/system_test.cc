#include <fcntl.h>
#include <unistd.h>

#include <filesystem>

#include "engine/random.h"
#include "io/memory/byte_size.h"
#include "io/memory/packed_words.h"
#include "io/memory/paged_array.h"
#include "io/process/machine.h"
#include "tests/support/sandbox.h"

namespace weft {
namespace {

using testing::ElementsAre;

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

struct CacheOfLoans final : Cache {
  uint64_t SpareBytes() const override { return loans.size() * 2 * kMiB; }
  bool Shrink() override {
    if (loans.empty()) return false;
    loans.pop_back();
    return true;
  }

  std::vector<Reservation> loans;
};

TEST(MemoryLedger, ShrinksACacheOnlyAsFarAsALoanNeeds) {
  MemoryLedger ledger(10 * kMiB);
  CacheOfLoans cache;
  for (int i = 0; i < 4; ++i)
    cache.loans.push_back(Must(ledger.Reserve(2 * kMiB, "a cache")));
  ledger.AddCache(cache);
  EXPECT_EQ(ledger.available(), 10 * kMiB);
  // An eighth of the budget stays clear too.
  const Reservation held = Must(ledger.Reserve(4 * kMiB, "one"));
  EXPECT_EQ(cache.loans.size(), 2);
  Must(ledger.Require(2 * kMiB, "another"));
  EXPECT_EQ(cache.loans.size(), 1);
  // The budget that it names leaves the cache out.
  EXPECT_THAT(ledger.Reserve(7 * kMiB, "a third"),
              IsSpaceError("needs --memory 11M"));
  ledger.RemoveCache(cache);
}

TEST(Buffer, ReusesFreedPagesAsZerosUntilALoanNeedsTheirRoom) {
  MemoryLedger ledger(8 * kMiB);
  const auto use = [&] {
    const auto buffer = Must(Buffer<char>::Allocate(ledger, kMiB, "the test"));
    EXPECT_EQ(std::ranges::count(buffer, 0), kMiB);
    std::ranges::fill(buffer, 1);
  };
  use();
  use();
  EXPECT_EQ(ledger.used(), 0);
  void* const pages = ledger.spare_pages().Take(kMiB);
  ASSERT_NE(pages, nullptr);
  ledger.spare_pages().Give(pages, kMiB);
  const Reservation loan = Must(ledger.Reserve(1, "the test"));
  EXPECT_EQ(ledger.spare_pages().Take(kMiB), nullptr);
}

TEST(Buffer, SplitsFreedPagesAndJoinsThemAgain) {
  MemoryLedger ledger(8 * kMiB);
  const auto allocate = [&](size_t bytes) {
    auto buffer = Must(Buffer<char>::Allocate(ledger, bytes, "the test"));
    EXPECT_EQ(std::ranges::count(buffer, 0), bytes);
    std::ranges::fill(buffer, 1);
    return buffer;
  };
  const char* const whole = allocate(4 * kMiB).data();
  {
    std::vector<Buffer<char>> parts;
    for (const size_t bytes : {kMiB + 1, kMiB / 2, kMiB - 1})
      parts.push_back(allocate(bytes));
    for (const Buffer<char>& part : parts) {
      EXPECT_EQ(std::ranges::count(part, 1), part.size());
      EXPECT_TRUE(whole <= part.begin() && part.end() <= whole + 4 * kMiB);
    }
    std::swap(parts[1], parts[2]);
  }
  const Buffer<char> joined = allocate(3 * kMiB);
  EXPECT_TRUE(whole <= joined.begin() && joined.end() <= whole + 4 * kMiB);
}

// A scratch file that had a name, however briefly, could outlive a killed run.
TEST(ScratchFile, NeverHasAName) {
  const Sandbox box;
  const int probe = open(box.Path().c_str(), O_TMPFILE | O_RDWR, 0600);
  if (probe < 0) GTEST_SKIP() << "this file system has no nameless files";
  close(probe);
  const auto long_ago =
      std::filesystem::last_write_time(box.Path()) - std::chrono::hours(1);
  std::filesystem::last_write_time(box.Path(), long_ago);
  Must(Must(File::CreateUnlinked(box.Path())).Append("bytes"));
  EXPECT_EQ(std::filesystem::last_write_time(box.Path()), long_ago);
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

TEST(PagedArray, ReadsRunsThatTakeTurnsInLargePages) {
  const auto workspace = Must(Workspace::Create({}));
  constexpr uint32_t kRun = 50'001;
  auto paged = Must(
      PagedArray<uint32_t>::Create(*workspace, size_t{40} * kRun, 2 * kMiB));
  for (uint32_t i = 0; i < paged.size(); ++i) paged.Mutable(i) = i;
  for (uint32_t i = 0; i < kRun; ++i) {
    for (uint32_t first = 0; first < paged.size(); first += kRun)
      ASSERT_EQ(paged.Get(first + i), first + i);
  }
  EXPECT_LT(workspace->meter().calls, paged.size() / 400);
  EXPECT_LT(workspace->meter().read_bytes,
            1.1 * paged.size() * sizeof(uint32_t));
}

TEST(PackedWords, KeepValuesOfEveryWidthInThatManyBits) {
  Random random(2);
  for (int bits = 0; bits <= 32; ++bits) {
    const int shift = static_cast<int>(random.Below(33 - bits));
    const uint64_t step = uint64_t{1} << shift;
    const uint64_t widest = (uint64_t{1} << bits) - 1;
    const uint64_t least = random.Below((uint64_t{1} << 32) - widest * step);
    std::vector<uint32_t> values(3 + random.Below(70));
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = least + step * (i == 0   ? 0
                                  : i == 1 ? widest
                                           : random.Below(widest + 1));
    std::string room(PackedWords::Room(values.size()), 0);
    const char* const end = PackedWords::Pack(
        values.size(), [&](size_t i) { return values[i]; }, room.data());
    EXPECT_EQ(end - room.data(), 8 + CeilDiv(values.size() * bits, 8));
    const char* in = room.data();
    const PackedWords packed(in, values.size());
    EXPECT_EQ(in, end);
    for (size_t i = 0; i < values.size(); ++i)
      ASSERT_EQ(packed.Get(i), values[i]) << bits;
  }
}

TEST(ContainerLimits, AreTheTightestOfEitherVersion) {
  const Sandbox v2;
  v2.Write("proc/self/cgroup", "0::/a/b\n");
  v2.Write("sys/fs/cgroup/a/b/memory.max", "max\n");
  v2.Write("sys/fs/cgroup/a/b/cpu.max", "max 100000\n");
  EXPECT_FALSE(ReadContainerLimits(v2.Path()).memory);
  EXPECT_FALSE(ReadContainerLimits(v2.Path()).cores);
  v2.Write("sys/fs/cgroup/a/memory.max", "900\n");
  v2.Write("sys/fs/cgroup/a/b/memory.high", "700\n");
  v2.Write("sys/fs/cgroup/a/cpu.max", "150000 100000\n");
  EXPECT_EQ(ReadContainerLimits(v2.Path()).memory, 700);
  EXPECT_EQ(ReadContainerLimits(v2.Path()).cores, 2);
  // The tighter limit need not leave less, and page cache is free.
  v2.Write("sys/fs/cgroup/a/memory.current", "850\n");
  v2.Write("sys/fs/cgroup/a/memory.stat", "anon 600\ninactive_file 250\n");
  EXPECT_EQ(ReadContainerLimits(v2.Path()).free_memory, 300);

  const Sandbox v1;
  v1.Write("proc/self/cgroup", "5:memory:/job\n4:cpu,cpuacct:/job\n");
  v1.Write("sys/fs/cgroup/memory/job/memory.limit_in_bytes",
           "9223372036854771712\n");
  for (const auto& [group, quota] :
       {std::pair("cpu", "-1"), {"cpu/job", "300000"}}) {
    v1.Write(absl::StrFormat("sys/fs/cgroup/%s/cpu.cfs_quota_us", group),
             quota);
    v1.Write(absl::StrFormat("sys/fs/cgroup/%s/cpu.cfs_period_us", group),
             "100000");
  }
  EXPECT_FALSE(ReadContainerLimits(v1.Path()).memory);
  EXPECT_EQ(ReadContainerLimits(v1.Path()).cores, 3);
}

TEST(Workspace, WarnsOfScratchSpaceInMemory) {
  if (!IsInMemory("/dev/shm")) GTEST_SKIP() << "there is no tmpfs";
  const auto workspace =
      Must(Workspace::Create({.memory = 64 * kMiB, .scratch = "/dev/shm"}));
  Must(workspace->NewScratchFile());
  EXPECT_THAT(workspace->progress().Warnings(),
              ElementsAre(testing::HasSubstr("tmpfs")));
}

}  // namespace
}  // namespace weft
