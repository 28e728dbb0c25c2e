// Dense float32 kernels, on the best SIMD target.

#ifndef WEFT_ENGINE_KERNELS_DENSE_H_
#define WEFT_ENGINE_KERNELS_DENSE_H_

#include <cstddef>
#include <cstdint>

namespace weft {

// c = a * b, where a is rows x depth and b is depth x columns.
struct DenseProduct {
  size_t rows;
  size_t depth;
  size_t columns;  // A multiple of kLanes.
  // Element (i, p) is a[i * a_row_stride + p * a_depth_stride], so a may be
  // transposed.
  const float* a;
  size_t a_row_stride;
  size_t a_depth_stride;
  const float* b;
  size_t b_stride;
  float* c;  // Its stride is `columns`.
  // Leaves elements below the diagonal undefined.
  bool upper_only = false;
};

// Skips blocks of b that are all zero, which halves a triangular product.
void MultiplyDense(const DenseProduct& product);

// For each row, the first column with the largest score + bias, and that sum.
// `columns` is a multiple of kLanes.
void ArgMaxRows(const float* scores, size_t rows, size_t columns,
                const float* bias, int32_t* best, float* value);

// sums[labels[i]] += values[i] for each row i whose label is not negative. It
// reads up to kLanes floats past a row; the stride of `sums` is a multiple of
// kLanes.
void AddRowsByLabel(const float* values, size_t rows, size_t columns,
                    const int32_t* labels, float* sums, size_t sums_stride);

// Such as "AVX3" or "NEON".
const char* SimdTargetName();

}  // namespace weft

#endif  // WEFT_ENGINE_KERNELS_DENSE_H_
