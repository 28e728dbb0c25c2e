// What a method tells the planner before it runs.

#ifndef WEFT_ENGINE_PLAN_DEMAND_H_
#define WEFT_ENGINE_PLAN_DEMAND_H_

#include <cstddef>
#include <cstdint>

namespace weft {

// A typical run's use of disk, for an estimate. Nothing else depends on it.
struct Traffic {
  // The arrays that it goes through again and again.
  uint64_t working_bytes = 0;
  // What it would move if none of those were in memory.
  uint64_t moved_bytes = 0;
  // Those of Demand::passes that it does not take.
  size_t spare_passes = 0;
  // What it moves in any budget.
  uint64_t fixed_bytes = 0;
};

struct Demand {
  // The columns of its widest tall matrix. With 0 it takes no product with the
  // graph, and its passes carry only labels.
  size_t width = 0;
  // The rows and columns of its largest small matrix.
  size_t order = 0;
  // The most that its tall matrices and vectors hold at one time. They go to
  // scratch space if they do not fit.
  uint64_t tall_bytes = 0;
  // The most passes over the edges.
  size_t passes = 0;
  // Buffers that it draws from the ledger during a pass. Tall arrays always
  // leave room for them.
  uint64_t buffer_bytes = 0;
  // The most memory that its steps take for themselves at one time. Tall arrays
  // may use it meanwhile: MakeRoom() and Reserve() (engine/tall/tall.h) move
  // them out of the way.
  uint64_t reserved_bytes = 0;
  // What they may take on top of that, by what they find. No job is refused for
  // it beforehand, but the budget that weft advises includes it.
  uint64_t possible_bytes = 0;
  // The least memory of a nested job on a sample, which reuses that of the
  // passes.
  uint64_t inner_bytes = 0;
  // Whether its passes hold labels too: see ScaledGraph::within.
  bool works_within_parts = false;
  Traffic traffic;
};

// The demand of one step and then another, where the second starts with the
// first one's memory freed.
Demand Then(const Demand& first, const Demand& second);

// The demand of two steps whose arrays exist at the same time.
Demand Beside(const Demand& first, const Demand& second);

// The memory of the square matrices, such as Gram matrices and their factors.
uint64_t SmallMatrixBytes(const Demand& demand);

// The memory that a demand takes under any plan, beside that of its passes.
uint64_t FixedBytes(const Demand& demand);

}  // namespace weft

#endif  // WEFT_ENGINE_PLAN_DEMAND_H_
