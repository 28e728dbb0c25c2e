#include "io/store/plane_kernels.h"

#include <algorithm>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "io/store/plane_kernels.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET != HWY_SCALAR
using Shorts = hn::CappedTag<uint16_t, 32>;
using Words = hn::Repartition<uint32_t, Shorts>;
constexpr size_t kBlockWords = 4;

// Each 32-bit word of the result is the one of `values` that `from` names.
// Highway moves 16-bit lanes only inside blocks of 128 bits.
HWY_INLINE hn::Vec<Shorts> Pick(hn::Vec<Shorts> values, hn::Vec<Words> from) {
  return hn::BitCast(Shorts(),
                     hn::TableLookupLanes(hn::BitCast(Words(), values),
                                          hn::IndicesFromVec(Words(), from)));
}

// Moves the blocks up by `blocks` places, and fills with zeros.
HWY_INLINE hn::Vec<Shorts> ShiftBlocks(hn::Vec<Shorts> values,
                                       uint32_t blocks) {
  const auto step = hn::Set(Words(), blocks * kBlockWords);
  const auto from = hn::Sub(hn::Max(hn::Iota(Words(), 0), step), step);
  return hn::IfThenZeroElse(hn::FirstN(Shorts(), 2 * kBlockWords * blocks),
                            Pick(values, from));
}
#endif

uint16_t SumGaps(const uint8_t* low, const uint8_t* high, size_t count,
                 uint16_t* out) {
  size_t i = 0;
  uint16_t sum = 0;
  uint16_t largest = 0;
#if HWY_TARGET != HWY_SCALAR
  constexpr Shorts kShorts;
  constexpr hn::Rebind<uint8_t, Shorts> kBytes;
  constexpr size_t kStep = hn::MaxLanes(kShorts);
  const auto last_word = hn::Set(Words(), kStep / 2 - 1);
  auto carry = hn::Zero(kShorts);
  auto maxima = hn::Zero(kShorts);
  for (; i + kStep <= count; i += kStep) {
    auto sums = hn::Or(
        hn::PromoteTo(kShorts, hn::LoadU(kBytes, low + i)),
        hn::ShiftLeft<8>(hn::PromoteTo(kShorts, hn::LoadU(kBytes, high + i))));
    sums = hn::Add(sums, hn::ShiftLeftLanes<1>(kShorts, sums));
    sums = hn::Add(sums, hn::ShiftLeftLanes<2>(kShorts, sums));
    sums = hn::Add(sums, hn::ShiftLeftLanes<4>(kShorts, sums));
    for (uint32_t blocks = 1; blocks < kStep / 8; blocks *= 2) {
      sums = hn::Add(sums, ShiftBlocks(hn::Broadcast<7>(sums), blocks));
    }
    const auto values = hn::Add(sums, carry);
    hn::StoreU(values, kShorts, out + i);
    maxima = hn::Max(maxima, values);
    carry = hn::Add(carry, Pick(hn::Broadcast<7>(sums), last_word));
  }
  sum = hn::GetLane(carry);
  largest = hn::GetLane(hn::MaxOfLanes(kShorts, maxima));
#endif
  for (; i < count; ++i) {
    out[i] = sum += low[i] | high[i] << 8;
    largest = std::max(largest, sum);
  }
  return largest;
}

void WidenBytes(const uint8_t* HWY_RESTRICT bytes, size_t count,
                float* HWY_RESTRICT out) {
  // The compiler vectorises this for each target.
  for (size_t i = 0; i < count; ++i) out[i] = bytes[i];
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(SumGaps);
HWY_EXPORT(WidenBytes);

uint16_t SumGaps(const uint8_t* low, const uint8_t* high, size_t count,
                 uint16_t* out) {
  return HWY_DYNAMIC_DISPATCH(SumGaps)(low, high, count, out);
}

void WidenBytes(const uint8_t* bytes, size_t count, float* out) {
  HWY_DYNAMIC_DISPATCH(WidenBytes)(bytes, count, out);
}

}  // namespace weft
#endif
