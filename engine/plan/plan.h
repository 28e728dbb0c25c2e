// Fits a job to the memory budget. The plan changes the speed, never the
// answer.

#ifndef WEFT_ENGINE_PLAN_PLAN_H_
#define WEFT_ENGINE_PLAN_PLAN_H_

#include <cstddef>
#include <cstdint>
#include <string>

#include "engine/plan/demand.h"
#include "engine/plan/regime.h"
#include "io/process/workspace.h"
#include "io/store/store.h"

namespace weft {

// Dense work goes by chunks of this many rows, and sums them in order.
inline constexpr size_t kChunkRows = 1024;

struct Plan {
  // One line about the plan, for --dry-run and the summary.
  std::string Describe() const;

  Regime regime;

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
  // The first stripes, if each block has many edges for each of their columns.
  // A product sums those block by block, so that the blocks need not take
  // turns.
  size_t hot_stripes = 0;

  // Kept free for passes and dense work. Tall matrices share the rest.
  uint64_t work_bytes = 0;
  // The part of that which a pass needs if it carries only labels. Lists of
  // edges are sorted in the rest.
  uint64_t scan_bytes = 0;
  uint64_t small_matrix_bytes = 0;
  // For the ShardCache. Both may be 0.
  uint64_t mapped_bytes = 0;
  uint64_t plane_bytes = 0;

  // Estimates for the whole job.
  uint64_t peak_bytes = 0;
  uint64_t least_bytes = 0;
  uint64_t scratch_bytes = 0;
  uint64_t moved_bytes = 0;  // Read and written, in a typical run.
  size_t passes = 0;
  size_t sweeps_per_pass = 0;
};

// The memory that MakePlan() needs to be available.
absl::StatusOr<uint64_t> LeastBytes(const Store& store, const Demand& demand);

// Fails, with the amount needed, if the budget or the scratch space is too
// small.
absl::StatusOr<Plan> MakePlan(Workspace& workspace, const Store& store,
                              const Demand& demand);

}  // namespace weft

#endif  // WEFT_ENGINE_PLAN_PLAN_H_
