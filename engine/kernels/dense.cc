#include "engine/kernels/dense.h"

#include <algorithm>

#include "engine/kernels/sparse.h"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels/dense.cc"
#include "hwy/foreach_target.h"
#include "hwy/highway.h"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace weft::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kLanes>;
using Vector = hn::Vec<Floats>;
constexpr Floats kFloats;
constexpr size_t kStep = hn::MaxLanes(kFloats);

// A block of c lives in registers: 24 of AVX-512's 32, or 12 of the others' 16.
constexpr size_t kTileRows = 6;
constexpr size_t kMostVectors = kStep == 16 ? 4 : 2;
// A packed block of b stays in the first-level cache.
constexpr size_t kBlockDepth = 96;

template <size_t kRows, size_t kVectors>
HWY_INLINE void MultiplyTile(const DenseProduct& product, const float* a,
                             size_t depth, const float* packed, bool add,
                             float* c) {
  const size_t row_stride = product.a_row_stride;
  const size_t depth_stride = product.a_depth_stride;
  const size_t c_stride = product.columns;
  Vector sums[kRows * kVectors];
  HWY_UNROLL(24)
  for (size_t i = 0; i < kRows * kVectors; ++i) sums[i] = hn::Zero(kFloats);
  for (size_t p = 0; p < depth;
       ++p, a += depth_stride, packed += kVectors * kStep) {
    HWY_UNROLL(24)
    for (size_t i = 0; i < kRows * kVectors; ++i) {
      sums[i] =
          hn::MulAdd(hn::Set(kFloats, a[i / kVectors * row_stride]),
                     hn::Load(kFloats, packed + i % kVectors * kStep), sums[i]);
    }
  }
  HWY_UNROLL(24)
  for (size_t i = 0; i < kRows * kVectors; ++i) {
    float* const out = c + i / kVectors * c_stride + i % kVectors * kStep;
    hn::StoreU(add ? hn::Add(hn::LoadU(kFloats, out), sums[i]) : sums[i],
               kFloats, out);
  }
}

// The share of c that one block of b, at (`first`, `column`), contributes.
template <size_t kVectors>
void MultiplyBlock(const DenseProduct& product, size_t first, size_t column) {
  const size_t depth = std::min(kBlockDepth, product.depth - first);
  HWY_ALIGN float packed[kBlockDepth * kVectors * kStep];
  Vector bits = hn::Zero(kFloats);
  for (size_t p = 0; p < depth; ++p) {
    for (size_t v = 0; v < kVectors; ++v) {
      const Vector values =
          hn::LoadU(kFloats, product.b + (first + p) * product.b_stride +
                                 column + v * kStep);
      hn::Store(values, kFloats, packed + (p * kVectors + v) * kStep);
      bits = hn::Or(bits, values);
    }
  }
  const bool add = first > 0;
  if (add && hn::AllTrue(kFloats, hn::Eq(bits, hn::Zero(kFloats)))) return;

  const size_t rows = product.upper_only
                          ? std::min(product.rows, column + kVectors * kStep)
                          : product.rows;
  const float* const a = product.a + first * product.a_depth_stride;
  float* const c = product.c + column;
  size_t row = 0;
  for (; row + kTileRows <= rows; row += kTileRows) {
    MultiplyTile<kTileRows, kVectors>(product, a + row * product.a_row_stride,
                                      depth, packed, add,
                                      c + row * product.columns);
  }
  for (; row < rows; ++row) {
    MultiplyTile<1, kVectors>(product, a + row * product.a_row_stride, depth,
                              packed, add, c + row * product.columns);
  }
}

template <size_t kVectors>
void MultiplyColumns(const DenseProduct& product, size_t first, size_t column) {
  for (; column + kVectors * kStep <= product.columns;
       column += kVectors * kStep)
    MultiplyBlock<kVectors>(product, first, column);
  if constexpr (kVectors > 1)
    MultiplyColumns<kVectors - 1>(product, first, column);
}

}  // namespace

void MultiplyDense(const DenseProduct& product) {
  for (size_t first = 0; first < product.depth; first += kBlockDepth)
    MultiplyColumns<kMostVectors>(product, first, 0);
}

void ArgMaxRows(const float* scores, size_t rows, size_t columns,
                const float* bias, int32_t* best, float* value) {
  for (size_t row = 0; row < rows; ++row, scores += columns) {
    Vector largest =
        hn::Add(hn::LoadU(kFloats, scores), hn::LoadU(kFloats, bias));
    for (size_t i = kStep; i < columns; i += kStep)
      largest = hn::Max(largest, hn::Add(hn::LoadU(kFloats, scores + i),
                                         hn::LoadU(kFloats, bias + i)));
    largest = hn::MaxOfLanes(kFloats, largest);
    value[row] = hn::GetLane(largest);
    best[row] = 0;
    for (size_t i = 0; i < columns; i += kStep) {
      const intptr_t lane = hn::FindFirstTrue(
          kFloats, hn::Eq(largest, hn::Add(hn::LoadU(kFloats, scores + i),
                                           hn::LoadU(kFloats, bias + i))));
      if (lane < 0) continue;
      best[row] = static_cast<int32_t>(i + lane);
      break;
    }
  }
}

void AddRowsByLabel(const float* values, size_t rows, size_t columns,
                    const int32_t* labels, float* sums, size_t sums_stride) {
  for (size_t row = 0; row < rows; ++row, values += columns) {
    if (labels[row] < 0) continue;
    float* const out = sums + labels[row] * sums_stride;
    for (size_t i = 0; i < columns; i += kStep)
      hn::StoreU(
          hn::Add(hn::LoadU(kFloats, out + i), hn::LoadU(kFloats, values + i)),
          kFloats, out + i);
  }
}

const char* SimdTargetName() { return hwy::TargetName(HWY_TARGET); }

}  // namespace weft::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace weft {

HWY_EXPORT(MultiplyDense);
HWY_EXPORT(ArgMaxRows);
HWY_EXPORT(AddRowsByLabel);
HWY_EXPORT(SimdTargetName);

void MultiplyDense(const DenseProduct& product) {
  HWY_DYNAMIC_DISPATCH(MultiplyDense)(product);
}

void ArgMaxRows(const float* scores, size_t rows, size_t columns,
                const float* bias, int32_t* best, float* value) {
  HWY_DYNAMIC_DISPATCH(ArgMaxRows)(scores, rows, columns, bias, best, value);
}

void AddRowsByLabel(const float* values, size_t rows, size_t columns,
                    const int32_t* labels, float* sums, size_t sums_stride) {
  HWY_DYNAMIC_DISPATCH(AddRowsByLabel)
  (values, rows, columns, labels, sums, sums_stride);
}

const char* SimdTargetName() { return HWY_DYNAMIC_DISPATCH(SimdTargetName)(); }

}  // namespace weft
#endif
