#include <atomic>
#include <numeric>
#include <thread>

#include "engine/random.h"
#include "io/parallel/pipeline.h"
#include "io/parallel/share_out.h"
#include "io/parallel/work_meter.h"
#include "tests/support/sandbox.h"

namespace weft {
namespace {

using testing::ElementsAre;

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

TEST(Pipeline, EachLaneTakesEveryItemInOrderBeforeItIsFinished) {
  const auto workspace = Must(Workspace::Create({.threads = 6}));
  std::vector<int> slots(8);
  std::vector<std::vector<int>> seen(5);
  std::vector<std::atomic<size_t>> lanes_done(300);
  int next = 0;
  Must(RunPipeline(
      *workspace,
      {.slots = slots.size(),
       .read = [&](size_t slot) { return (slots[slot] = next++) < 300; },
       .lanes = seen.size(),
       .lane =
           [&](size_t slot, size_t lane) {
             seen[lane].push_back(slots[slot]);
             ++lanes_done[slots[slot]];
             return absl::OkStatus();
           },
       .finish =
           [&](size_t slot) {
             EXPECT_EQ(lanes_done[slots[slot]], seen.size());
             return absl::OkStatus();
           }}));
  std::vector<int> all(300);
  std::iota(all.begin(), all.end(), 0);
  EXPECT_THAT(seen, testing::Each(all));
}

TEST(Pipeline, NoItemWaitsForLaterOnesToBeWorkedOn) {
  constexpr size_t kItems = 2000;
  const auto workspace = Must(Workspace::Create({.threads = 2}));
  std::vector<size_t> item_in(16);
  size_t next = 0;
  std::atomic<size_t> begun = 0;
  // Of the earlier items, only the one that the other thread holds may not have
  // begun.
  Must(RunPipeline(
      *workspace,
      {.slots = item_in.size(),
       .read = [&](size_t slot) { return (item_in[slot] = next++) < kItems; },
       .work =
           [&](size_t slot) {
             EXPECT_GE(++begun, item_in[slot]);
             return absl::OkStatus();
           }}));
  EXPECT_EQ(begun, kItems);
}

TEST(ShareOut, ReportsTheErrorOfTheLowestItem) {
  for (const int threads : {1, 4}) {
    const auto workspace = Must(Workspace::Create({.threads = threads}));
    EXPECT_THAT(
        ShareOut(*workspace, 4, 100,
                 [](size_t, size_t item) {
                   if (item == 2)
                     std::this_thread::sleep_for(std::chrono::milliseconds(20));
                   return item < 2 ? absl::OkStatus()
                                   : InputError("item %d", item);
                 }),
        IsInputError("item 2"));
  }
}

TEST(SortInParallel, SortsShuffledAndSortedValues) {
  const auto workspace = Must(Workspace::Create({.threads = 4}));
  std::vector<int> sorted(50000);
  std::iota(sorted.begin(), sorted.end(), 0);
  std::vector<int> values = sorted;
  ShuffleAll(std::span(values), Random(1));
  for (int round = 0; round < 2; ++round) {
    SortInParallel(*workspace, std::span(values), std::less());
    EXPECT_TRUE(values == sorted);
  }
}

constexpr Nanoseconds kTask = 2'000'000;

// Takes that much of this thread's own clock, however busy the machine is.
absl::Status Task() {
  const auto clock = [] {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * Nanoseconds{1'000'000'000} + now.tv_nsec;
  };
  for (const Nanoseconds end = clock() + kTask; clock() < end;) {
  }
  return absl::OkStatus();
}

TEST(WorkMeter, CountsEveryTaskAsWorkAndOnlyChainsAsSpan) {
  const auto workspace = Must(Workspace::Create({.threads = 8}));
  constexpr int kItems = 24;
  const auto measure = [](const auto& job) {
    WorkMeter meter;
    Must(job());
    return meter.Read();
  };
  const auto shared_by = [&](size_t workers) {
    return measure([&] {
      return ShareOut(*workspace, workers, kItems,
                      [](size_t, size_t) { return Task(); });
    });
  };
  const WorkAndSpan free = shared_by(8);
  EXPECT_GE(free.work, kItems * kTask);
  EXPECT_GE(free.span, kTask);
  EXPECT_LE(free.span, free.work - (kItems - 1) * kTask);
  EXPECT_GE(free.least_time, kItems * kTask / 8);
  EXPECT_GE(shared_by(2).span, kItems * kTask / 2);

  // The first item's work, and then every item in one of two lanes.
  int next = 0;
  const WorkAndSpan in_lanes = measure([&] {
    return RunPipeline(*workspace,
                       {.slots = 8,
                        .read = [&](size_t) { return next++ < kItems; },
                        .work = [](size_t) { return Task(); },
                        .lanes = 2,
                        .lane = [](size_t, size_t) { return Task(); }});
  });
  EXPECT_GE(in_lanes.work, kTask * 3 * kItems);
  EXPECT_GE(in_lanes.span, (kItems + 1) * kTask);
  EXPECT_LE(in_lanes.span, in_lanes.work - (2 * kItems - 1) * kTask);
}

}  // namespace
}  // namespace weft
