#include "engine/kernels/terms.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels/terms.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Scores = hn::CappedTag<float, kTermsAtOnce / 2>;

void AddRows(const WeightedRow* rows, size_t count, float* scores,
             size_t width) {
  constexpr Scores kScores;
  constexpr hn::Rebind<int32_t, Scores> kWords;
  constexpr hn::Rebind<uint16_t, Scores> kTerms;
  constexpr size_t kStep = hn::MaxLanes(kScores);
  constexpr size_t kVectors = kTermsAtOnce / kStep;
  for (size_t first = 0; first < width; first += kTermsAtOnce) {
    hn::Vec<Scores> sums[kVectors];
    for (size_t i = 0; i < kVectors; ++i)
      sums[i] = hn::LoadU(kScores, scores + first + i * kStep);
    for (const WeightedRow* row = rows; row < rows + count; ++row) {
      const uint16_t* const terms = row->terms + first;
      __builtin_prefetch(terms + 4 * kTermsAtOnce);
      const auto weight = hn::Set(kScores, row->weight);
      for (size_t i = 0; i < kVectors; ++i) {
        const auto words =
            hn::PromoteTo(kWords, hn::LoadU(kTerms, terms + i * kStep));
        sums[i] = hn::MulAdd(weight, hn::ConvertTo(kScores, words), sums[i]);
      }
    }
    for (size_t i = 0; i < kVectors; ++i)
      hn::StoreU(sums[i], kScores, scores + first + i * kStep);
  }
}

size_t FindHighest(const float* scores, size_t width) {
  constexpr Scores kScores;
  constexpr size_t kStep = hn::MaxLanes(kScores);
  auto highest = hn::Zero(kScores);
  for (size_t i = 0; i < width; i += kStep)
    highest = hn::Max(highest, hn::LoadU(kScores, scores + i));
  highest = hn::MaxOfLanes(kScores, highest);
  for (size_t i = 0; i < width; i += kStep) {
    const intptr_t lane = hn::FindFirstTrue(
        kScores, hn::Eq(highest, hn::LoadU(kScores, scores + i)));
    if (lane >= 0) return i + lane;
  }
  return 0;
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(AddRows);
HWY_EXPORT(FindHighest);

void AddRows(std::span<const WeightedRow> rows, std::span<float> scores) {
  HWY_DYNAMIC_DISPATCH(AddRows)
  (rows.data(), rows.size(), scores.data(), scores.size());
}

size_t FindHighest(std::span<const float> scores) {
  return HWY_DYNAMIC_DISPATCH(FindHighest)(scores.data(), scores.size());
}

}  // namespace weft
#endif
