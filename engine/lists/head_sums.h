// Adds up the arcs of one node by their heads.

#ifndef WEFT_ENGINE_LISTS_HEAD_SUMS_H_
#define WEFT_ENGINE_LISTS_HEAD_SUMS_H_

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>

#include "io/memory/buffer.h"
#include "io/parallel/own_lines.h"

namespace weft {

// A hash table that is only as large as the list at hand, so that it stays in
// the first-level cache however large the graph is.
class alignas(kOwnLines) HeadSums {
 public:
  static constexpr size_t kMostHeads = size_t{1} << 15;

  static constexpr uint64_t BytesFor(size_t heads) {
    return SlotsFor(heads + 1) * (sizeof(Slot) + sizeof(uint32_t) / 2) +
           sizeof(uint32_t);
  }

  // For heads from kNoCluster up to, but without, `heads`.
  static absl::StatusOr<HeadSums> Create(MemoryLedger& ledger, size_t heads) {
    HeadSums sums;
    const size_t slots = SlotsFor(heads + 1);
    WEFT_ASSIGN_OR_RETURN(sums.slots_,
                          Buffer<Slot>::Allocate(ledger, slots, "a tally"));
    WEFT_ASSIGN_OR_RETURN(sums.used_, Buffer<uint32_t>::Allocate(
                                          ledger, slots / 2 + 1, "a tally"));
    return sums;
  }

  // Calls `list(add)`, which calls `add(head, weight)` for at most `arcs` arcs.
  // Returns false if there were more than kMostHeads heads;
  // the sums of the first kMostHeads are then still right.
  template <typename List>
  bool Sum(size_t arcs, List list) {
    const uint32_t size = std::min(SlotsFor(arcs), slots_.size());
    const int shift = std::countl_zero(size) + 1;
    Slot* const slots = slots_.data();
    uint32_t* const used = used_.data();
    size_t count = 0;
    bool is_whole = true;
    list([&](int32_t head, float weight) {
      const uint32_t key = static_cast<uint32_t>(head) + 2;
      uint32_t place = key * 0x9E3779B1 >> shift;
      // The product is zero at the key's own slot and at an empty one. One test
      // for both keeps the branch predictable.
      while (uint64_t{slots[place].key} * (slots[place].key ^ key) != 0)
        place = (place + 1) & (size - 1);
      const size_t grown = count + (slots[place].key == 0 ? 1 : 0);
      if (grown > kMostHeads) {
        is_whole = false;
        return;
      }
      used[count] = place;
      count = grown;
      slots[place].key = key;
      slots[place].sum += weight;
    });
    count_ = count;
    return is_whole;
  }

  // Calls `visit(head, sum)` in the order in which the heads came, and forgets
  // them. Call it once after each Sum().
  template <typename Visit>
  void Take(Visit visit) {
    for (const uint32_t place : used_.first(count_)) {
      const Slot slot = std::exchange(slots_[place], {});
      visit(static_cast<int32_t>(slot.key - 2), slot.sum);
    }
  }

 private:
  struct Slot {
    uint32_t key;  // The head plus 2, or 0 if the slot is empty.
    double sum;
  };

  static constexpr size_t SlotsFor(size_t heads) {
    return std::bit_ceil(std::clamp<size_t>(4 * heads, 64, 2 * kMostHeads));
  }

  Buffer<Slot> slots_;
  Buffer<uint32_t> used_;
  size_t count_ = 0;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_HEAD_SUMS_H_
