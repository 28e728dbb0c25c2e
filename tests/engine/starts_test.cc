#include "engine/starts.h"

#include <vector>

#include "engine/tall/tall.h"
#include "tests/support/oracle.h"

namespace weft {
namespace {

class ForEachStartTest : public testing::Test {
 protected:
  const Stored stored_{Graph{{{"a", "x"}, 1}},
                       {.memory = 256 * kMiB, .threads = 8}};
  Engine engine_ = MakeEngine(stored_, 1);
};

TEST_F(ForEachStartTest, RunsEachOnceAndKeepsItsArraysInMemory) {
  // The budget has room for only a few at a time.
  constexpr size_t kRows = 50 * kMiB / sizeof(int32_t);
  std::vector<int> runs(24);
  Must(ForEachStart(
      engine_, runs.size(), {.tall_bytes = Labels::BytesFor(kRows)},
      [&](Engine& own, size_t start) {
        WEFT_ASSIGN_OR_RETURN(const Labels labels, Labels::Create(own, kRows));
        EXPECT_NE(&own, &engine_);
        EXPECT_FALSE(labels.spilled());
        ++runs[start];
        return absl::OkStatus();
      }));
  EXPECT_THAT(runs, testing::Each(1));
}

TEST_F(ForEachStartTest, TakesThemInOrderOnTheCallersEngineIfTwoDoNotFit) {
  std::vector<size_t> order;
  const absl::Status status = ForEachStart(
      engine_, 5, {.tall_bytes = 128 * kMiB}, [&](Engine& own, size_t start) {
        EXPECT_EQ(&own, &engine_);
        order.push_back(start);
        return start == 2 ? absl::UnknownError("the third") : absl::OkStatus();
      });
  EXPECT_EQ(status.message(), "the third");
  EXPECT_THAT(order, testing::ElementsAre(0, 1, 2));
}

}  // namespace
}  // namespace weft
