// The order in which an update keeps the columns until they are numbered anew.

#ifndef WEFT_IO_CONVERT_COLUMN_PLACES_H_
#define WEFT_IO_CONVERT_COLUMN_PLACES_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "io/memory/paged_array.h"

namespace weft {

// A column's *place* is its number in the store that is being updated. New
// columns follow those, by rank. Without such a store, it is the rank itself.
// Not thread-safe if it is paged.
class ColumnPlaces {
 public:
  ColumnPlaces() = default;

  // `ranks` are those of the stored columns, by their numbers.
  static absl::StatusOr<ColumnPlaces> Create(Workspace& workspace,
                                             std::span<const uint32_t> ranks,
                                             size_t columns,
                                             uint64_t max_bytes);

  bool is_paged() const { return places_.is_paged(); }
  bool are_ranks() const { return places_.size() == 0; }
  uint32_t Of(uint32_t rank) { return are_ranks() ? rank : places_.Get(rank); }
  // As PagedArray::status().
  const absl::Status& status() const { return places_.status(); }

 private:
  PagedArray<uint32_t> places_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_COLUMN_PLACES_H_
