// The block that the benchmarks of a pass multiply.

#ifndef WEFT_TOOLS_BENCH_ONES_H_
#define WEFT_TOOLS_BENCH_ONES_H_

#include <algorithm>

#include "engine/tall/rows.h"

namespace weft {

// A row of so many ones for each column of the store.
inline absl::StatusOr<TallMatrix> OnesForColumns(Engine& engine, size_t width) {
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix x,
      TallMatrix::Create(engine, engine.vertices(engine.store().column_side()),
                         width));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine, [](size_t, std::span<float> row) { std::ranges::fill(row, 1); },
      x));
  return x;
}

}  // namespace weft

#endif  // WEFT_TOOLS_BENCH_ONES_H_
