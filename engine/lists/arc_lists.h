// Lists of arcs, one for each key, as they stream from a source to a visitor.

#ifndef WEFT_ENGINE_LISTS_ARC_LISTS_H_
#define WEFT_ENGINE_LISTS_ARC_LISTS_H_

#include <cstdint>
#include <functional>
#include <span>

#include "io/graph.h"
#include "io/status.h"

namespace weft {

// An edge as one of its ends sees it.
struct Arc {
  int32_t head;  // What stands for the other end: its number or its label.
  float weight;
};

inline double TotalWeight(std::span<const Arc> arcs) {
  double total = 0;
  for (const Arc arc : arcs) total += arc.weight;
  return total;
}

// The lists of consecutive keys, or else a part of one long list.
struct ArcLists {
  // No shorter list comes in parts.
  static constexpr size_t kShortestInParts = size_t{1} << 16;

  // Where a list lies in `arcs`.
  struct Bounds {
    uint32_t begin;
    uint32_t end;
  };

  std::span<Arc> operator[](size_t key) const {
    const auto [begin, end] = bounds[key - keys.begin];
    return {arcs + begin, arcs + end};
  }

  Range keys;
  Bounds* bounds = nullptr;
  Arc* arcs = nullptr;
  bool is_part = false;
  bool is_last = true;  // False if another part of the list follows.
};

struct ListVisitor {
  using Step = std::function<absl::Status(const ArcLists&, size_t slot)>;

  // Passes a run to `take`, or a part to `take_part`.
  absl::Status Take(const ArcLists& lists, size_t slot) const {
    const Step& step = lists.is_part ? take_part : take;
    return step ? step(lists, slot) : absl::OkStatus();
  }

  // No more runs of lists are in flight, and no two of them have the same slot.
  size_t slots = SIZE_MAX;
  // Many calls at a time, for whole lists. It may change or shorten them.
  Step prepare;
  // These two get every key, one call at a time and in order. Either may be
  // empty, which can spare a source its waiting.
  Step take;
  Step take_part;
};

// The error for a list that does not have as many arcs as its vertex has edges.
inline absl::Status MiscountedEdges() {
  return InputError(
      "the store is damaged: its vertices and its shards have different edges");
}

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_ARC_LISTS_H_
