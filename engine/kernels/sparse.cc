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

// How many edges ahead to prefetch. 192 cache lines cover a trip to main
// memory, and still fit in the first-level cache.
template <size_t kWidth>
constexpr size_t kPrefetchDistance = 192 / std::max<size_t>(1, kWidth / kLanes);
static_assert(kPrefetchDistance<kLanes> <= Tile::kLookahead);

template <size_t kWidth>
HWY_INLINE void PrefetchRow(const float* row) {
  for (size_t i = 0; i < kWidth; i += kLanes) __builtin_prefetch(row + i);
}

template <size_t kWidth, typename WeightAt>
void Gather(const Tile tile, WeightAt weight_at,
            const float* HWY_RESTRICT stripe, float* HWY_RESTRICT block) {
  using Vector = hn::Vec<FloatsFor<kWidth>>;
  constexpr FloatsFor<kWidth> kFloats;
  constexpr size_t kStep = hn::MaxLanes(kFloats);
  for (size_t segment = 0, edge = 0; segment < tile.segments; ++segment) {
    Vector sums[kWidth / kStep];
    for (Vector& sum : sums) sum = hn::Zero(kFloats);
    for (const size_t end = edge + tile.lengths[segment]; edge < end; ++edge) {
      PrefetchRow<kWidth>(
          stripe + tile.columns[edge + kPrefetchDistance<kWidth>] * kWidth);
      const Vector weight = hn::Set(kFloats, weight_at(edge));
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

template <size_t kWidth, typename WeightAt>
void Scatter(const Tile tile, WeightAt weight_at,
             const float* HWY_RESTRICT block, float* HWY_RESTRICT stripe) {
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
      const Vector weight = hn::Set(kFloats, weight_at(edge));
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
  tile.WithWeights([&]<typename At>(At weight_at) {
    constexpr decltype(&Gather<16, At>) kByWidth[] = {
        Gather<8, At>, Gather<16, At>, Gather<32, At>, Gather<48, At>,
        Gather<64, At>};
    kByWidth[width / kLanes](tile, weight_at, stripe, block);
  });
}

void ScatterTile(const Tile& tile, size_t width, const float* block,
                 float* stripe) {
  tile.WithWeights([&]<typename At>(At weight_at) {
    constexpr decltype(&Scatter<16, At>) kByWidth[] = {
        Scatter<8, At>, Scatter<16, At>, Scatter<32, At>, Scatter<48, At>,
        Scatter<64, At>};
    kByWidth[width / kLanes](tile, weight_at, block, stripe);
  });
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
