#include "io/convert/column_forest.h"

#include <utility>

#include "io/status.h"

namespace weft {

uint32_t ColumnForest::JoinRoots(uint32_t a, uint32_t b) {
  while (true) {
    a = Root(a);
    b = Root(b);
    if (a > b) std::swap(a, b);
    // This fails if another thread has just given `b` a parent.
    if (uint32_t none = 0;
        a == b ||
        std::atomic_ref(entries_.Mutable(b))
            .compare_exchange_strong(none, b - a, std::memory_order_relaxed))
      return a;
  }
}

uint32_t ColumnForest::Root(uint32_t column) {
  // Path halving. Whichever thread writes last, the entry leads to an ancestor.
  while (const uint32_t step = entries_.Load(column)) {
    const uint32_t further = entries_.Load(column - step);
    if (further > 0)
      std::atomic_ref(entries_.Mutable(column))
          .store(step + further, std::memory_order_relaxed);
    column -= step + further;
  }
  return column;
}

absl::StatusOr<uint32_t> ColumnForest::NumberTrees(Workspace& workspace,
                                                   ColumnPlaces& places) {
  uint32_t trees = 0;
  for (size_t column = 0; column < entries_.size(); ++column) {
    const uint32_t step = entries_.Get(column);
    const uint32_t tree = step == 0 ? trees++ : entries_.Get(column - step);
    entries_.Mutable(column) = tree;
  }

  if (trees == 1 || places.are_ranks()) return trees;

  // The trees were numbered by place. This has for each its number by rank,
  // plus 1, or 0 until it is met.
  WEFT_ASSIGN_OR_RETURN(
      auto numbers, PagedArray<uint32_t>::Create(
                        workspace, trees, workspace.ledger().available() / 2,
                        Access::kScattered));
  for (uint32_t rank = 0, met = 0; rank < entries_.size(); ++rank) {
    uint32_t& component = entries_.Mutable(places.Of(rank));
    uint32_t& number = numbers.Mutable(component);
    if (number == 0) number = ++met;
    component = number - 1;
  }
  for (const absl::Status& status :
       {entries_.status(), places.status(), numbers.status()})
    WEFT_RETURN_IF_ERROR(status);
  return trees;
}

}  // namespace weft
