// How well a clustering of both sides fits the graph, without true classes.

#ifndef WEFT_ALGORITHMS_QUALITY_STRUCTURE_H_
#define WEFT_ALGORITHMS_QUALITY_STRUCTURE_H_

#include <cstddef>

#include "engine/tall/tall.h"

namespace weft {

// A vertex in no cluster adds nothing to the first, and its edges count as cut.
struct Structure {
  double modularity;      // Barber's (2007).
  double normalised_cut;  // The sum over the clusters of cut weight / volume.
  double ebmd;            // See ebmd.h.
  double by_chance;  // The share of the weight that modularity expects inside
                     // the clusters.
};

inline constexpr uint64_t kStructureBytesPerCluster = 64;

// One pass.
absl::StatusOr<Structure> MeasureStructure(Engine& engine,
                                           const PerSide<Labels>& labels,
                                           size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_QUALITY_STRUCTURE_H_
