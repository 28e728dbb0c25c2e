#include "engine/lists/popular_sums.h"

#include "engine/tall/chunks.h"
#include "io/parallel/share_out.h"

namespace weft {
namespace {

// Those of the `dense` stripes that have too many edges for one lane, as far as
// a copy of their sums for each slot is worth its time and fits in `bytes`.
// These sums are exact, so unlike a plan's hot stripes, the choice may depend
// on the threads and the budget.
size_t StripesApart(const Engine& engine, size_t dense, size_t width,
                    uint64_t bytes) {
  const Store& store = engine.store();
  size_t count = 0;
  for (const StripeRecord& stripe : store.stripes().first(dense)) {
    const uint64_t copies = MostSlots(engine) * width;
    if (stripe.edges * engine.workspace().threads() <= store.manifest().edges ||
        stripe.edges < stripe.columns * copies ||
        (uint64_t{stripe.first_column} + stripe.columns) * copies *
                sizeof(double) >
            bytes)
      break;
    ++count;
  }
  return count;
}

}  // namespace

size_t DenseStripes(const Store& store, size_t width, uint64_t bytes) {
  size_t count = 0;
  for (const StripeRecord& stripe : store.stripes()) {
    if (stripe.edges < uint64_t{stripe.columns} * width ||
        (uint64_t{stripe.first_column} + stripe.columns) * width *
                sizeof(double) >
            bytes)
      break;
    ++count;
  }
  return count;
}

absl::StatusOr<PopularSums> PopularSums::Create(Engine& engine, size_t heads,
                                                Sums kind) {
  MemoryLedger& ledger = engine.workspace().ledger();
  const Store& store = engine.store();
  PopularSums sums;
  const size_t width = sums.width_ = heads + 1;
  sums.stripes_ = DenseStripes(store, width, engine.sorting_bytes() / 2);
  WEFT_ASSIGN_OR_RETURN(
      sums.sums_,
      Buffer<double>::Allocate(
          ledger, ColumnsOf(store, {0, sums.stripes_}).end * width, "a tally"));
  if (kind == Sums::kExact)
    sums.stripes_apart_ =
        StripesApart(engine, sums.stripes_, width, engine.sorting_bytes() / 4);
  sums.sums_apart_ = ColumnsOf(store, {0, sums.stripes_apart_}).end * width;
  WEFT_ASSIGN_OR_RETURN(
      sums.of_slots_,
      Buffer<double>::Allocate(ledger, MostSlots(engine) * sums.sums_apart_,
                               "more threads"));
  return sums;
}

void PopularSums::Add(const Tile& tile, const int32_t* heads, size_t slot) {
  double* const all = tile.stripe < stripes_apart_
                          ? &of_slots_[slot * sums_apart_]
                          : sums_.data();
  double* const of_stripe = &all[tile.first_column * width_ + 1];
  tile.ForEachEdge(
      [=, width = width_](uint32_t row, uint32_t column, float weight) {
        (of_stripe + heads[row])[column * width] += weight;
      });
}

Buffer<double> PopularSums::Finish(Workspace& workspace) && {
  const Buffer<double> of_slots = std::move(of_slots_);
  ForEachRun(
      workspace, sums_apart_,
      [&](Range run) {
        for (size_t slot = 0; slot < of_slots.size(); slot += sums_apart_) {
          for (size_t i = run.begin; i < run.end; ++i)
            sums_[i] += of_slots[slot + i];
        }
      },
      kChunkRows);
  return std::move(sums_);
}

}  // namespace weft
