#ifndef WEFT_IO_STORE_TILE_H_
#define WEFT_IO_STORE_TILE_H_

#include <cstddef>
#include <cstdint>

namespace weft {

// Decoded edges between a block of rows and a stripe of columns, as CSR that
// leaves out the empty rows. Indices count from the block's and stripe's start.
struct Tile {
  // `columns`, `weights` and `counts` have this many readable entries past
  // their ends.
  static constexpr size_t kLookahead = 192;

  uint32_t stripe = 0;
  uint32_t first_column = 0;
  size_t segments = 0;
  size_t edges = 0;
  uint16_t* rows = nullptr;     // One for each segment, rising.
  uint16_t* lengths = nullptr;  // One for each segment.
  uint16_t* columns = nullptr;  // One for each edge.
  // The weight of each edge is in one of these two, and the other is null.
  float* weights = nullptr;
  uint8_t* counts = nullptr;  // Each stands for its entry in `weight_of_count`.
  const float* weight_of_count = nullptr;

  // Calls `use(weight_at)`, with the function that gives an edge's weight.
  template <typename Use>
  void WithWeights(Use use) const {
    if (counts == nullptr)
      return use([at = weights](size_t edge) { return at[edge]; });
    use([at = counts, of = weight_of_count](size_t edge) {
      return of[at[edge]];
    });
  }

  // Calls `visit(row, column, weight)` for each edge, or for one in every
  // `stride`.
  template <typename Visit>
  void ForEachEdge(Visit visit, size_t stride = 1) const {
    WithWeights([&](auto weight_at) {
      for (size_t segment = 0, edge = stride / 2, end = 0; segment < segments;
           ++segment) {
        for (end += lengths[segment]; edge < end; edge += stride) {
          visit(rows[segment], columns[edge], weight_at(edge));
        }
      }
    });
  }
};

}  // namespace weft

#endif  // WEFT_IO_STORE_TILE_H_
