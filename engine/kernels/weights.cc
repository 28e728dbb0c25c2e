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

void DampWeights(float* weights, size_t count, float unit) {
  constexpr hn::CappedTag<float, 16> kFloats;
  constexpr size_t kStep = hn::MaxLanes(kFloats);
  for (size_t i = 0; i < count; i += kStep) {
    float last[kStep] = {};
    const bool is_whole = i + kStep <= count;
    float* const at = is_whole ? weights + i : last;
    if (!is_whole) std::copy(weights + i, weights + count, last);
    // The limits keep a weight from becoming infinite or zero.
    const auto ratio =
        hn::Clamp(hn::Mul(hn::LoadU(kFloats, at), hn::Set(kFloats, 1 / unit)),
                  hn::Set(kFloats, 1e-20F), hn::Set(kFloats, 1e30F));
    hn::StoreU(hn::Mul(hn::Log1p(kFloats, ratio),
                       hn::Set(kFloats, std::numbers::log2e_v<float>)),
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
