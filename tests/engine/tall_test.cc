#include "engine/tall/tall.h"

#include "tests/support/oracle.h"

namespace weft {
namespace {

TEST(MakeRoom, SpillsTheSmallestArrayThatIsEnoughAndKeepsItsValues) {
  const Sandbox box;
  const Stored stored({{box.Write("edges", "1 2\n")}}, {.memory = 64 * kMiB});
  Engine engine =
      Must(Engine::Create(*stored.workspace, stored.store,
                          Must(MakePlan(*stored.workspace, stored.store, {}))));
  std::vector<Labels> arrays;
  for (const size_t mebibytes : {1, 8, 4}) {
    arrays.push_back(
        Must(Labels::Create(engine, mebibytes * kMiB / sizeof(int32_t))));
    Must(arrays.back().Set(7, std::vector<int32_t>{42}));
  }
  const uint64_t spare =
      stored.workspace->ledger().available() - engine.plan().work_bytes;
  Must(MakeRoom(engine, spare));
  EXPECT_EQ(std::ranges::count(arrays, true, &Labels::spilled), 0);
  Must(MakeRoom(engine, spare + 3 * kMiB));
  EXPECT_EQ(std::ranges::count(arrays, true, &Labels::spilled), 1);
  ASSERT_TRUE(arrays[2].spilled());
  int32_t value = 0;
  Must(arrays[2].Get(7, {&value, 1}));
  EXPECT_EQ(value, 42);
}

}  // namespace
}  // namespace weft
