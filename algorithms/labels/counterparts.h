// Matches the clusters of one labelling with those of another.

#ifndef WEFT_ALGORITHMS_LABELS_COUNTERPARTS_H_
#define WEFT_ALGORITHMS_LABELS_COUNTERPARTS_H_

#include <cstdint>

#include "engine/tall/tall.h"

namespace weft {

// The other labelling's cluster that is most like a given one.
struct Counterpart {
  int32_t cluster = kNoCluster;
  // Their Jaccard index, among the vertices that both label (Hennig 2007).
  float similarity = 0;
};

inline constexpr uint64_t kMatchingBytesPerCluster = 56;

// For each cluster under `k`. It may miss one that has under a fifth of the
// cluster's vertices.
absl::StatusOr<Buffer<Counterpart>> FindCounterparts(Engine& engine,
                                                     const Labels& labels,
                                                     size_t k,
                                                     const Labels& others,
                                                     size_t other_k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LABELS_COUNTERPARTS_H_
