#ifndef WEFT_ENGINE_KERNELS_FILTER_H_
#define WEFT_ENGINE_KERNELS_FILTER_H_

#include <bitset>
#include <cstdint>

#include "io/store/layout.h"
#include "io/store/tile.h"

namespace weft {

// Keeps the edges whose two ends have the same label, unless that is negative.
// It runs on the best SIMD target.
void KeepWithinParts(Tile& tile, const int32_t* row_labels,
                     const int32_t* column_labels);

// Keeps the edges whose 32-bit hash is among the `hashes`, which are not all.
// It is made from the column's number, and from `salt` plus the row's place.
void KeepByHash(Tile& tile, uint64_t salt, Range hashes);

// Some rows of a block.
using RowSet = std::bitset<kMaxBlockRows>;

// Keeps the edges of `rows`.
void KeepRows(Tile& tile, const RowSet& rows);

}  // namespace weft

#endif  // WEFT_ENGINE_KERNELS_FILTER_H_
