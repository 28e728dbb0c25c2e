// How well a trial found the clusters of a result again.

#ifndef WEFT_ALGORITHMS_CHECK_STABILITY_H_
#define WEFT_ALGORITHMS_CHECK_STABILITY_H_

#include <vector>

#include "algorithms/check/trial.h"

namespace weft {

// The trial's cluster that is most like one of the result's.
struct Counterpart {
  int32_t cluster = kNoCluster;
  // Their Jaccard index, among the vertices that both label (Hennig 2007).
  float stability = 0;
};

inline constexpr uint64_t kMatchingBytesPerCluster = 56;

// For each cluster under `k`. It may miss one that has under a fifth of the
// cluster's vertices.
absl::StatusOr<Buffer<Counterpart>> FindCounterparts(Engine& engine, Side side,
                                                     const Labels& labels,
                                                     size_t k,
                                                     const Trial& trial);

// What a summary says of a trial.
struct Check {
  HeldOutScore held_out;
  // For the first clusters, by their final numbers. Either may be NaN.
  std::vector<float> stability;
  std::vector<float> lifts;  // Those of their counterparts.
};

absl::StatusOr<Check> CheckOf(const Trial& trial,
                              std::span<const Counterpart> counterparts);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_CHECK_STABILITY_H_
