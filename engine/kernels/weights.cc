#include "engine/kernels/weights.h"

#include <algorithm>
#include <numbers>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels/weights.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
#include "hwy/contrib/math/math-inl.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, 16>;

HWY_INLINE hn::Vec<Floats> Damp(hn::Vec<Floats> weights, float per_unit) {
  constexpr Floats kFloats;
  // The limits keep a weight from becoming infinite or zero.
  const auto ratio =
      hn::Clamp(hn::Mul(weights, hn::Set(kFloats, per_unit)),
                hn::Set(kFloats, 1e-20F), hn::Set(kFloats, 1e30F));
  return hn::Mul(hn::Log1p(kFloats, ratio),
                 hn::Set(kFloats, std::numbers::log2e_v<float>));
}

void DampWeights(float* weights, size_t count, float unit) {
  constexpr Floats kFloats;
  constexpr hn::RebindToSigned<Floats> kInts;
  constexpr size_t kStep = hn::MaxLanes(kFloats);
  const float per_unit = 1 / unit;
  // Most weights are small counts, which are looked up.
  const auto of_counts = Damp(hn::Iota(kFloats, 0), per_unit);
  for (size_t i = 0; i < count; i += kStep) {
    float last[kStep];
    const bool is_whole = i + kStep <= count;
    float* const at = is_whole ? weights + i : last;
    if (!is_whole)
      std::fill(std::copy(weights + i, weights + count, last), std::end(last),
                0);
    const auto plain = hn::LoadU(kFloats, at);
    const auto counts =
        hn::And(hn::ConvertTo(kInts, plain), hn::Set(kInts, kStep - 1));
    hn::StoreU(
        hn::AllTrue(kFloats, hn::Eq(hn::ConvertTo(kFloats, counts), plain))
            ? hn::TableLookupLanes(of_counts,
                                   hn::IndicesFromVec(kFloats, counts))
            : Damp(plain, per_unit),
        kFloats, at);
    if (!is_whole) std::copy_n(last, count - i, weights + i);
  }
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(DampWeights);

void DampWeights(std::span<float> weights, float unit) {
  HWY_DYNAMIC_DISPATCH(DampWeights)(weights.data(), weights.size(), unit);
}

}  // namespace weft
#endif
