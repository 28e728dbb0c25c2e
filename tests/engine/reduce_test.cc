#include "engine/tall/reduce.h"

#include "engine/tall/best_few.h"
#include "tests/support/oracle.h"

namespace weft {
namespace {

TEST(SumByLabel, GivesTheSameBitsForAnyThreadsAndIsCloseToOneLoop) {
  constexpr size_t kLabels = 3000;
  Random random(1);
  std::vector<int32_t> keys(50000);
  std::vector<double> terms(keys.size());
  std::vector<double> plain(kLabels);
  for (size_t i = 0; i < keys.size(); ++i) {
    keys[i] =
        static_cast<int32_t>(random.Below(1 + random.Below(kLabels + 100))) - 1;
    terms[i] = random.Uniform();
    if (Range{0, kLabels}.contains(keys[i])) plain[keys[i]] += terms[i];
  }
  const auto sums_with = [&](int threads) {
    const Stored stored(Graph{{{"a", "x"}, 1}},
                        {.memory = kGiB, .threads = threads});
    Engine engine = MakeEngine(stored, 1);
    Labels labels = Must(Labels::Create(engine, keys.size()));
    auto values = Must(TallVector<double>::Create(engine, keys.size()));
    Must(labels.Set(0, keys));
    Must(values.Set(0, terms));
    std::vector<double> sums(kLabels);
    Must(SumByLabel(engine, labels, std::span(sums), std::identity(), values));
    return sums;
  };
  const std::vector<double> sums = sums_with(1);
  EXPECT_THAT(sums, testing::Pointwise(testing::DoubleNear(1e-9), plain));
  EXPECT_TRUE(sums_with(16) == sums);
}

TEST(BestFew, KeepsTheLowestNumbersAmongEqualScoresInAnyOrder) {
  std::vector<uint32_t> numbers(100);
  std::iota(numbers.begin(), numbers.end(), 0);
  ShuffleAll(std::span(numbers), Random(2));
  BestFew<uint32_t> best(2, 3);
  for (const uint32_t number : numbers)
    best.Offer(1, number == 70 ? 1 + 1e-12 : number % 2, number, number);
  EXPECT_THAT(
      best.Winners(),
      testing::ElementsAre(testing::IsEmpty(), testing::ElementsAre(70, 1, 3)));
}

}  // namespace
}  // namespace weft
