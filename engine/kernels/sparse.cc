#include "engine/kernels/sparse.h"

#include <algorithm>

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels/sparse.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <size_t kWidth>
using FloatsFor = hn::CappedTag<float, std::min(kWidth, kLanes)>;

// Edges ahead. So many cache lines cover a trip to main memory, and still fit
// in the first-level cache.
template <size_t kWidth>
constexpr size_t kPrefetchDistance = 192 / std::max<size_t>(1, kWidth / kLanes);
static_assert(kPrefetchDistance<kLanes> <= Tile::kLookahead);

template <size_t kWidth>
HWY_INLINE void PrefetchRow(const float* row) {
  for (size_t i = 0; i < kWidth; i += kLanes) __builtin_prefetch(row + i);
}

template <size_t kWidth>
void Gather(const Tile tile, const float* HWY_RESTRICT stripe,
            float* HWY_RESTRICT block) {
  using Vector = hn::Vec<FloatsFor<kWidth>>;
  constexpr FloatsFor<kWidth> kFloats;
  constexpr size_t kStep = hn::MaxLanes(kFloats);
  for (size_t segment = 0, edge = 0; segment < tile.segments; ++segment) {
    Vector sums[kWidth / kStep];
    for (Vector& sum : sums) sum = hn::Zero(kFloats);
    for (const size_t end = edge + tile.lengths[segment]; edge < end; ++edge) {
      PrefetchRow<kWidth>(
          stripe + tile.columns[edge + kPrefetchDistance<kWidth>] * kWidth);
      const Vector weight = hn::Set(kFloats, tile.weights[edge]);
      const float* const in = stripe + tile.columns[edge] * kWidth;
      for (size_t i = 0; i < kWidth / kStep; ++i)
        sums[i] =
            hn::MulAdd(weight, hn::Load(kFloats, in + i * kStep), sums[i]);
    }
    float* const out = block + tile.rows[segment] * kWidth;
    for (size_t i = 0; i < kWidth / kStep; ++i)
      hn::Store(hn::Add(hn::Load(kFloats, out + i * kStep), sums[i]), kFloats,
                out + i * kStep);
  }
}

template <size_t kWidth>
void Scatter(const Tile tile, const float* HWY_RESTRICT block,
             float* HWY_RESTRICT stripe) {
  using Vector = hn::Vec<FloatsFor<kWidth>>;
  constexpr FloatsFor<kWidth> kFloats;
  constexpr size_t kStep = hn::MaxLanes(kFloats);
  for (size_t segment = 0, edge = 0; segment < tile.segments; ++segment) {
    const float* const in = block + tile.rows[segment] * kWidth;
    Vector row[kWidth / kStep];
    for (size_t i = 0; i < kWidth / kStep; ++i)
      row[i] = hn::Load(kFloats, in + i * kStep);
    for (const size_t end = edge + tile.lengths[segment]; edge < end; ++edge) {
      PrefetchRow<kWidth>(
          stripe + tile.columns[edge + kPrefetchDistance<kWidth>] * kWidth);
      const Vector weight = hn::Set(kFloats, tile.weights[edge]);
      float* const out = stripe + tile.columns[edge] * kWidth;
      for (size_t i = 0; i < kWidth / kStep; ++i)
        hn::Store(
            hn::MulAdd(weight, row[i], hn::Load(kFloats, out + i * kStep)),
            kFloats, out + i * kStep);
    }
  }
}

void GatherTile(const Tile& tile, size_t width, const float* stripe,
                float* block) {
  constexpr decltype(&Gather<16>) kByWidth[] = {
      Gather<8>, Gather<16>, Gather<32>, Gather<48>, Gather<64>};
  kByWidth[width / kLanes](tile, stripe, block);
}

void ScatterTile(const Tile& tile, size_t width, const float* block,
                 float* stripe) {
  constexpr decltype(&Scatter<16>) kByWidth[] = {
      Scatter<8>, Scatter<16>, Scatter<32>, Scatter<48>, Scatter<64>};
  kByWidth[width / kLanes](tile, block, stripe);
}

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(GatherTile);
HWY_EXPORT(ScatterTile);

void GatherTile(const Tile& tile, size_t width, const float* stripe,
                float* block) {
  HWY_DYNAMIC_DISPATCH(GatherTile)(tile, width, stripe, block);
}

void ScatterTile(const Tile& tile, size_t width, const float* block,
                 float* stripe) {
  HWY_DYNAMIC_DISPATCH(ScatterTile)(tile, width, block, stripe);
}

}  // namespace weft
#endif
