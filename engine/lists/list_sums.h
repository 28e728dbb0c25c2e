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

// Whether weights add up exactly in double, as those of a level do. If not,
// each sum is taken in the order of its list, which is slower.
enum class Sums : uint8_t { kExact, kInOrder };

// Leaves one arc for each head in a list. Neither the sums nor their order
// depend on how the source cuts its lists.
class ListSummer {
 public:
  static uint64_t LeastBytes(uint64_t heads) {
    return HeadSums::BytesFor(heads) + (heads + 1) * sizeof(double);
  }

  // For heads from kNoCluster up to, but without, `heads`.
  static absl::StatusOr<ListSummer> Create(Engine& engine, size_t heads,
                                           Sums sums = Sums::kExact);

  // `visitor` gets no parts. It and the summer must outlive the result.
  ListVisitor Into(const ListVisitor& visitor);

  // Visits keys from 0 whose lists are summed already, and spoils `sums`. Each
  // has a row there, which starts with the sum of kNoCluster.
  absl::Status VisitDense(Workspace& workspace, std::span<double> sums,
                          const ListVisitor& visitor) const;

 private:
  Sums sums_ = Sums::kExact;
  std::vector<HeadSums> slots_;
  Buffer<double> of_parts_;  // For a list that comes in parts.
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_LIST_SUMS_H_
