// A pass that shows each edge with what is known of its two ends.

#ifndef WEFT_ENGINE_PASS_EDGES_H_
#define WEFT_ENGINE_PASS_EDGES_H_

#include "absl/functional/function_ref.h"

#include "engine/tall/tall.h"
#include "io/store/tile.h"

namespace weft {

namespace internal {

// The values are those of the tile's block and stripe.
using TileVisit = absl::FunctionRef<void(const Tile&, const void* row_values,
                                         const void* column_values)>;

absl::Status ScanTiles(Engine& engine, const TallBytes& row_values,
                       const TallBytes& column_values,
                       const TallVector<float>* row_factors, TileVisit visit);

}  // namespace internal

// Calls `visit(left value, right value, weight)` for one edge at a time, or for
// one in every `stride`. The order depends on the budget. See
// Sweep::row_factors.
template <typename T, typename Visit>
absl::Status ScanEdges(Engine& engine, const PerSide<TallVector<T>>& values,
                       Visit visit, size_t stride = 1,
                       const TallVector<float>* row_factors = nullptr) {
  const Side rows = engine.store().row_side();
  return internal::ScanTiles(
      engine, values[rows], values[Other(rows)], row_factors,
      [&](const Tile& tile, const void* of_rows, const void* of_columns) {
        tile.ForEachEdge(
            [&](uint32_t row, uint32_t column, float weight) {
              const T a = static_cast<const T*>(of_rows)[row];
              const T b = static_cast<const T*>(of_columns)[column];
              rows == Side::kLeft ? visit(a, b, weight) : visit(b, a, weight);
            },
            stride);
      });
}

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_EDGES_H_
