// Puts a tile's edges in order.

#ifndef WEFT_IO_CONVERT_TILE_SORT_H_
#define WEFT_IO_CONVERT_TILE_SORT_H_

#include <cstdint>
#include <span>

#include "hwy/contrib/sort/vqsort.h"

namespace weft {

// The `edges` come from PackTileEdge(). They are distinct, and in the order of
// their rows already. The tile has so many `columns`.
void SortTile(std::span<uint64_t> edges, uint32_t columns,
              const hwy::Sorter& sort);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_TILE_SORT_H_
