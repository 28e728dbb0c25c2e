// Adds up the arcs of each list that have the same head.

#ifndef WEFT_ENGINE_LISTS_LIST_SUMS_H_
#define WEFT_ENGINE_LISTS_LIST_SUMS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"

#include "engine/lists/arc_lists.h"
#include "engine/lists/head_sums.h"
#include "engine/tall/tall.h"

namespace weft {

// Gets each key in order, with one arc for each head in its list. Many heads
// may come in several calls, of which only the last has `is_last`.
using SumsVisit = absl::FunctionRef<void(size_t key, std::span<const Arc> sums,
                                         bool is_last)>;

// Visits the sums that are not 0, where `sums[i]` is that of the head i - 1,
// and clears them.
void TakeDenseSums(size_t key, std::span<double> sums, SumsVisit visit);

// The weights must add up exactly in double. Then neither the sums nor their
// order depend on how the source cuts its lists.
class ListSummer {
 public:
  static uint64_t LeastBytes(uint64_t heads) {
    return HeadSums::BytesFor(heads) + (heads + 1) * sizeof(double);
  }

  // For heads from kNoCluster up to, but without, `heads`.
  static absl::StatusOr<ListSummer> Create(Engine& engine, size_t heads);

  // The summer and `visit` must outlive the result.
  ListVisitor Into(const SumsVisit& visit);

 private:
  std::vector<HeadSums> slots_;
  Buffer<double> of_parts_;  // For a list that comes in parts.
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_LIST_SUMS_H_
