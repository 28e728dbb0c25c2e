// What each thread of a pass has to itself, inside the budget.

#ifndef WEFT_ENGINE_PASS_SLOT_PARTS_H_
#define WEFT_ENGINE_PASS_SLOT_PARTS_H_

#include <span>
#include <vector>

#include "engine/engine.h"
#include "io/parallel/share_out.h"
#include "io/status.h"

namespace weft {

// As many copies of a part as the threads can use and the memory can spare, and
// at least one.
template <typename Part>
class SlotParts {
 public:
  // The caller has accounted for one part, which takes `bytes`.
  static absl::StatusOr<SlotParts> Create(Engine& engine, const Part& zero,
                                          uint64_t bytes) {
    Workspace& workspace = engine.workspace();
    const size_t count =
        std::min(workspace.SlotsWithin(engine.sorting_bytes() / 8, bytes),
                 workspace.threads() * 3 / 2);
    SlotParts parts;
    WEFT_ASSIGN_OR_RETURN(
        parts.memory_,
        workspace.ledger().Reserve((count - 1) * bytes, "more threads"));
    parts.parts_.resize(count);
    ForEachRun(
        workspace, count, [&](Range one) { parts.parts_[one.begin] = zero; },
        1);
    return parts;
  }

  std::span<Part> all() { return parts_; }

 private:
  Reservation memory_;
  std::vector<Part> parts_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_SLOT_PARTS_H_
