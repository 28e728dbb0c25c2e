// A pass that shows each edge with what is known of its two ends.

#ifndef WEFT_ENGINE_PASS_EDGES_H_
#define WEFT_ENGINE_PASS_EDGES_H_

#include <functional>
#include <span>

#include "absl/functional/function_ref.h"

#include "engine/tall/tall.h"
#include "io/store/tile.h"

namespace weft {

// Which edges a pass shows.
struct EdgeChoice {
  size_t stride = 1;                               // One in every so many.
  const TallVector<float>* row_factors = nullptr;  // See Sweep::row_factors.
};

namespace internal {

struct TileScan {
  size_t slots;  // 0 for one tile at a time.
  // The values are those of the tile's block and stripe.
  std::function<void(size_t slot, const Tile&, const void* row_values,
                     const void* column_values)>
      visit;
  std::function<void(size_t slot)> finish;
};

absl::Status ScanTiles(Engine& engine, const TallBytes& row_values,
                       const TallBytes& column_values,
                       const TallVector<float>* row_factors,
                       const TileScan& scan);

// `visitor(slot)` gives the function that takes the edges of a tile.
template <typename T, typename Visitor>
absl::Status VisitEdges(Engine& engine, const PerSide<TallVector<T>>& values,
                        size_t slots, Visitor visitor,
                        std::function<void(size_t slot)> finish,
                        EdgeChoice choice) {
  const Side rows = engine.store().row_side();
  const auto visit_tile = [&](size_t slot, const Tile& tile,
                              const void* of_rows, const void* of_columns) {
    tile.ForEachEdge(
        [=, visit = visitor(slot)](uint32_t row, uint32_t column,
                                   float weight) {
          const T a = static_cast<const T*>(of_rows)[row];
          const T b = static_cast<const T*>(of_columns)[column];
          rows == Side::kLeft ? visit(a, b, weight) : visit(b, a, weight);
        },
        choice.stride);
  };
  return ScanTiles(engine, values[rows], values[Other(rows)],
                   choice.row_factors, {slots, visit_tile, std::move(finish)});
}

}  // namespace internal

// Calls `visit(left value, right value, weight)` for one edge at a time. The
// order depends on the budget.
template <typename T, typename Visit>
absl::Status ScanEdges(Engine& engine, const PerSide<TallVector<T>>& values,
                       Visit visit) {
  return internal::VisitEdges(engine, values, /*slots=*/0,
                              [&](size_t) { return std::ref(visit); }, nullptr,
                              {});
}

// The same for many edges at a time.
template <typename T, typename Visit>
absl::Status MapEdges(Engine& engine, const PerSide<TallVector<T>>& values,
                      Visit visit) {
  return internal::VisitEdges(engine, values, SIZE_MAX,
                              [&](size_t) { return visit; }, nullptr, {});
}

// Each block of edges goes to one of the `parts`, by `add(part, left value,
// right value, weight)`. Then `merge(part)` takes what it wants from there, in
// the order of the blocks. If the budget takes the stripes in groups, a block
// comes once for each, so a sum that is not exact depends on the budget. See
// SlotParts.
template <typename T, typename Part, typename Add, typename Merge>
absl::Status ReduceEdges(Engine& engine, const PerSide<TallVector<T>>& values,
                         std::span<Part> parts, Add add, Merge merge,
                         EdgeChoice choice = {}) {
  return internal::VisitEdges(
      engine, values, parts.size(),
      [&](size_t slot) {
        return [add, &part = parts[slot]](T left, T right, float weight) {
          add(part, left, right, weight);
        };
      },
      [&](size_t slot) { merge(parts[slot]); }, choice);
}

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_EDGES_H_
