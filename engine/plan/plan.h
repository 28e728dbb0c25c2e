// Fits a job to the memory budget. The plan changes the speed, never the
// answer.

#ifndef WEFT_ENGINE_PLAN_PLAN_H_
#define WEFT_ENGINE_PLAN_PLAN_H_

#include <cstddef>
#include <cstdint>
#include <string>

#include "io/process/workspace.h"
#include "io/store/store.h"

namespace weft {

// Dense work goes by chunks of this many rows, and sums them in order.
inline constexpr size_t kChunkRows = 1024;

// What a method will ask of the engine.
struct Demand {
  // The columns of its widest tall matrix. With 0 it takes no product with the
  // graph, and its passes carry only labels.
  size_t width = 0;
  // The rows and columns of its largest small matrix.
  size_t order = 0;
  // The most that its tall matrices and vectors hold at one time.
  uint64_t tall_bytes = 0;
  // At most. Some methods stop early.
  size_t passes = 0;
  // Memory that it takes outside the engine.
  uint64_t other_bytes = 0;
  // Buffers that it draws from the ledger. Tall matrices leave room for them.
  uint64_t buffer_bytes = 0;
  // Memory that is held for it from the start, until
  // Engine::ReleaseHeldMemory().
  uint64_t held_bytes = 0;
  // Set by a method that draws as much from the ledger as is free: the least
  // that it needs.
  uint64_t drawn_bytes = 0;
  // The least that a job on a sample needs, between this one's passes.
  uint64_t inner_bytes = 0;
  // Whether its passes hold labels too: see ScaledGraph::within.
  bool works_within_parts = false;
};

// The demand of one step and then another, where the second starts with the
// first one's matrices freed.
Demand Then(const Demand& first, const Demand& second);

// The memory that a demand takes under any plan, beside that of its passes.
uint64_t FixedBytes(const Demand& demand);

struct Plan {
  // For the user.
  std::string Describe() const;

  size_t blocks_in_flight = 1;
  size_t chunks_in_flight = 1;
  // Floats of each row that one sweep over the edges carries.
  size_t panel_width = 0;
  // Columns that a panel holds at a time: all of them, or a group of stripes.
  size_t resident_columns = 0;
  // Whether two whole panels fit, so that one sweep can gather and scatter.
  bool fused = false;
  // Columns with so many neighbours that their sums are kept in double.
  size_t heavy_columns = 0;

  // Kept free for passes and dense work. Tall matrices share the rest.
  uint64_t work_bytes = 0;
  // The part of that which a pass needs if it carries only labels. Lists of
  // edges are sorted in the rest.
  uint64_t scan_bytes = 0;
  uint64_t small_matrix_bytes = 0;
  uint64_t held_bytes = 0;
  // For the ShardCache. Both may be 0.
  uint64_t mapped_bytes = 0;
  uint64_t plane_bytes = 0;

  // Estimates for the whole job.
  uint64_t peak_bytes = 0;
  uint64_t least_bytes = 0;
  uint64_t scratch_bytes = 0;
  size_t passes = 0;
  size_t sweeps_per_pass = 0;
};

// Fails, with the amount needed, if the budget or the scratch space is too
// small.
absl::StatusOr<Plan> MakePlan(Workspace& workspace, const Store& store,
                              const Demand& demand);

}  // namespace weft

#endif  // WEFT_ENGINE_PLAN_PLAN_H_
