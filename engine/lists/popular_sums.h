// Sums by head for the popular columns, which have most of the edges. They are
// added up as the edges come, so those need no sorting.

#ifndef WEFT_ENGINE_LISTS_POPULAR_SUMS_H_
#define WEFT_ENGINE_LISTS_POPULAR_SUMS_H_

#include "engine/lists/list_sums.h"
#include "engine/pass/sweep.h"

namespace weft {

// The leading stripes for which a row of `width` sums for each column is
// smaller than the lists, as far as those rows fit in `bytes`.
size_t DenseStripes(const Store& store, size_t width, uint64_t bytes);

class PopularSums {
 public:
  // For heads from kNoCluster up to, but without, `heads`.
  static absl::StatusOr<PopularSums> Create(Engine& engine, size_t heads,
                                            Sums kind);

  // How many of the store's first stripes it takes.
  size_t stripes() const { return stripes_; }
  // See Sweep::stripes_apart.
  size_t stripes_apart() const { return stripes_apart_; }

  // For a sweep's `scatter` and `scatter_apart`. `heads` are those of the
  // block's rows.
  void Add(const Tile& tile, const int32_t* heads, size_t slot);

  // The rows that ListSummer::VisitDense() takes.
  Buffer<double> Finish(Workspace& workspace) &&;

 private:
  size_t width_ = 0;
  size_t stripes_ = 0;
  size_t stripes_apart_ = 0;
  size_t sums_apart_ = 0;  // For each slot.
  Buffer<double> sums_;
  Buffer<double> of_slots_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_POPULAR_SUMS_H_
