#ifndef WEFT_ENGINE_KERNELS_FILTER_H_
#define WEFT_ENGINE_KERNELS_FILTER_H_

#include <cstdint>

#include "io/store/tile.h"

namespace weft {

// Keeps the edges whose two ends have the same label, unless that is negative.
// It runs on the best SIMD target.
void KeepWithinParts(Tile& tile, const int32_t* row_labels,
                     const int32_t* column_labels);

}  // namespace weft

#endif  // WEFT_ENGINE_KERNELS_FILTER_H_
