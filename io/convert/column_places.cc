#include "io/convert/column_places.h"

namespace weft {

absl::StatusOr<ColumnPlaces> ColumnPlaces::Create(
    Workspace& workspace, std::span<const uint32_t> ranks, size_t columns,
    uint64_t max_bytes) {
  ColumnPlaces result;
  PagedArray<uint32_t>& places = result.places_;
  WEFT_ASSIGN_OR_RETURN(
      places, PagedArray<uint32_t>::Create(workspace, columns, max_bytes,
                                           Access::kScattered));
  // A stored column first gets its number plus 1, so a new one is known by its
  // 0.
  for (size_t number = 0; number < ranks.size(); ++number)
    places.Mutable(ranks[number]) = number + 1;
  size_t next = ranks.size();
  for (size_t rank = 0; rank < columns; ++rank) {
    uint32_t& place = places.Mutable(rank);
    place = place == 0 ? next++ : place - 1;
  }
  WEFT_RETURN_IF_ERROR(places.status());
  if (next != columns)
    return InputError("the store is damaged: two of its columns have one id");
  return result;
}

}  // namespace weft
