// The two halves of a pass, for one tile, on the best SIMD target.
//
// Dense rows are `width` floats long and aligned to that size, or to 64 bytes.
// Each float is summed in the same order whatever the width, so splitting a
// matrix into panels changes no bit of the result.

#ifndef WEFT_ENGINE_KERNELS_SPARSE_H_
#define WEFT_ENGINE_KERNELS_SPARSE_H_

#include <cstddef>

#include "io/store/tile.h"

namespace weft {

// A width is a multiple of kLanes, up to kMaxPanelWidth, or else kHalfLanes.
inline constexpr size_t kLanes = 16;
inline constexpr size_t kHalfLanes = kLanes / 2;
inline constexpr size_t kMaxPanelWidth = 64;

// block += tile * stripe
void GatherTile(const Tile& tile, size_t width, const float* stripe,
                float* block);

// stripe += transpose(tile) * block
void ScatterTile(const Tile& tile, size_t width, const float* block,
                 float* stripe);

}  // namespace weft

#endif  // WEFT_ENGINE_KERNELS_SPARSE_H_
