// Finds a graph's connected components, by joining the columns of each row.

#ifndef WEFT_IO_CONVERT_COLUMN_FOREST_H_
#define WEFT_IO_CONVERT_COLUMN_FOREST_H_

#include <atomic>
#include <cstdint>
#include <span>

#include "absl/status/statusor.h"

#include "io/convert/column_places.h"
#include "io/graph.h"
#include "io/memory/paged_array.h"

namespace weft {

// A union-find forest in which a parent comes before its children, so the roots
// do not depend on the order of the work. Join() all rows, NumberTrees(), and
// then ask for components.
class ColumnForest {
 public:
  ColumnForest() = default;
  // `entries` has a zero for each column, by its place.
  explicit ColumnForest(PagedArray<uint32_t> entries)
      : entries_(std::move(entries)) {}

  // Unless it is paged, calls of Join() may overlap, and so may those of
  // ComponentOf().
  bool is_paged() const { return entries_.is_paged(); }
  const absl::Status& status() const { return entries_.status(); }

  // Joins a column to `tree`, which is any column. Returns the root of both, at
  // that moment.
  uint32_t Join(uint32_t tree, uint32_t column) {
    return column - entries_.Load(column) == tree ? tree
                                                  : JoinRoots(tree, column);
  }
  [[gnu::always_inline]] void Prefetch(uint32_t column) const {
    entries_.Prefetch(column);
  }

  // Components are numbered by the lowest rank among their columns. Returns
  // their count.
  absl::StatusOr<uint32_t> NumberTrees(Workspace& workspace,
                                       ColumnPlaces& places);
  uint32_t ComponentOf(uint32_t column) { return entries_.Get(column); }

 private:
  uint32_t JoinRoots(uint32_t a, uint32_t b);
  uint32_t Root(uint32_t column);

  // Until NumberTrees(), a column's distance to its parent.
  PagedArray<uint32_t> entries_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_COLUMN_FOREST_H_
