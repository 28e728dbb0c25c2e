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

uint16_t SumGaps(const uint8_t* low, const uint8_t* high, size_t count,
                 uint16_t* out) {
  size_t i = 0;
  uint16_t sum = 0;
  uint16_t largest = 0;
#if HWY_TARGET != HWY_SCALAR
  const hn::Full128<uint16_t> d;
  const hn::Full64<uint8_t> bytes;
  auto carry = hn::Zero(d);
  auto maxima = hn::Zero(d);
  for (; i + 8 <= count; i += 8) {
    auto sums =
        hn::Or(hn::PromoteTo(d, hn::LoadU(bytes, low + i)),
               hn::ShiftLeft<8>(hn::PromoteTo(d, hn::LoadU(bytes, high + i))));
    sums = hn::Add(sums, hn::ShiftLeftLanes<1>(d, sums));
    sums = hn::Add(sums, hn::ShiftLeftLanes<2>(d, sums));
    sums = hn::Add(sums, hn::ShiftLeftLanes<4>(d, sums));
    const auto values = hn::Add(sums, carry);
    hn::StoreU(values, d, out + i);
    maxima = hn::Max(maxima, values);
    carry = hn::Add(carry, hn::Broadcast<7>(sums));
  }
  sum = hn::GetLane(carry);
  largest = hn::GetLane(hn::MaxOfLanes(d, maxima));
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
