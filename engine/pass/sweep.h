// One sweep over the shards: the pipeline under every pass.

#ifndef WEFT_ENGINE_PASS_SWEEP_H_
#define WEFT_ENGINE_PASS_SWEEP_H_

#include <cstddef>
#include <functional>
#include <vector>

#include "engine/tall/tall.h"
#include "io/store/block_reader.h"

namespace weft {

// A block of rows in flight.
struct RowBlock {
  Range rows;
  // `width` floats for each row, which belong to this block alone. They start
  // as anything.
  float* values;
  size_t slot;  // No other block in flight has the same.
};

// Each block goes through the steps in the order below. Any may be empty. They
// read weights by Tile::WithWeights() or Tile::ForEachEdge().
struct Sweep {
  Range stripes;
  size_t width = 0;
  Reweigh reweigh;
  // How much of a pass this sweep is, for the progress display.
  double share_of_pass = 1;
  size_t most_slots = SIZE_MAX;
  // See ScaledGraph::within.
  const PerSide<Labels>* within = nullptr;
  // If set, the edges of a row whose factor is 0 may be left out.
  const TallVector<float>* row_factors = nullptr;
  // So many of the store's first stripes have too many edges for one lane.
  // Their tiles go to `scatter_apart` in place of `scatter`, which has sums for
  // each slot.
  size_t stripes_apart = 0;

  // These four run for many blocks at a time.
  std::function<absl::Status(const RowBlock&)> begin;
  std::function<void(const RowBlock&, const Tile&)> gather;
  std::function<absl::Status(const RowBlock&)> end;
  std::function<void(const RowBlock&, const Tile&)> scatter_apart;

  // Runs of stripes that go side by side. See CutLanes(). Without any,
  // `scatter` and `finish` are one step.
  std::vector<Range> lanes;
  // A lane takes one tile at a time, in the order of the blocks. That needs no
  // atomics, and fixes the order of its sums.
  std::function<void(const RowBlock&, const Tile&)> scatter;
  // So many more lanes each take a part of what `scatter_apart` has summed.
  size_t merge_lanes = 0;
  std::function<void(const RowBlock&, size_t lane)> merge;

  // One block at a time, in order.
  std::function<absl::Status(const RowBlock&)> finish;
};

// Cuts the stripes into runs of at most so many `columns`, which are at least
// the plan's resident ones.
std::vector<Range> StripeGroups(const Engine& engine, size_t columns);

// Divides the `stripes` into lanes of about equal work, a few for each thread.
std::vector<Range> CutLanes(const Engine& engine, Range stripes);

// No sweep has more blocks in flight.
inline size_t MostSlots(const Engine& engine) {
  return std::min(engine.plan().blocks_in_flight,
                  engine.store().blocks().size());
}

absl::Status RunSweep(Engine& engine, const Sweep& sweep);

}  // namespace weft

#endif  // WEFT_ENGINE_PASS_SWEEP_H_
