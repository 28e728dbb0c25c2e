// What each thread of a pass has to itself, inside the budget.

#ifndef WEFT_ENGINE_PASS_SLOT_PARTS_H_
#define WEFT_ENGINE_PASS_SLOT_PARTS_H_

#include <span>
#include <vector>

#include "engine/engine.h"
#include "io/parallel/share_out.h"

namespace weft {

// As many copies of a part as the threads can use and the memory can spare, and
// at least one.
template <typename Part>
class SlotParts {
 public:
  // The caller has accounted for one part, which takes `bytes`.
  SlotParts(Engine& engine, const Part& zero, uint64_t bytes)
      : workspace_(engine.workspace()),
        slots_(engine.workspace().ReserveSlots(
            engine.sorting_bytes() / 8, bytes,
            engine.workspace().most_large_slots())),
        parts_(slots_.count) {
    ForEachRun(
        engine.workspace(), parts_.size(),
        [&](Range one) { parts_[one.begin] = zero; }, 1);
  }

  std::span<Part> all() { return parts_; }

  // Adds up one vector of all the parts, and takes it away. Its terms must add
  // up exactly.
  template <typename T>
  std::vector<T> TakeSum(std::vector<T> Part::*terms) {
    std::vector<T> totals = std::move(parts_.front().*terms);
    ForEachRun(
        workspace_, totals.size(),
        [&](Range run) {
          for (const Part& part : all().subspan(1)) {
            for (size_t i = run.begin; i < run.end; ++i)
              totals[i] += (part.*terms)[i];
          }
        },
        kRunIndices / 4);
    return totals;
  }

 private:
  Workspace& workspace_;
  SpareSlots slots_;
  std::vector<Part> parts_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_SLOT_PARTS_H_
