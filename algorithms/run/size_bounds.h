// Bounds on the number of vertices of the clustered side in a cluster.

#ifndef WEFT_ALGORITHMS_RUN_SIZE_BOUNDS_H_
#define WEFT_ALGORITHMS_RUN_SIZE_BOUNDS_H_

#include "algorithms/run/cluster_options.h"
#include "io/process/workspace.h"
#include "io/store/store.h"

namespace weft {

inline constexpr Optional<uint64_t> kLeastSize(
    {.name = "min_size",
     .help = "The fewest vertices of --side in a cluster; pcv drops smaller "
             "clusters",
     .otherwise = "none, or 10 for pcv",
     .zero_is_unset = true});
inline constexpr Optional<uint64_t> kMostSize(
    {.name = "max_size",
     .help = "The most vertices of --side in a cluster",
     .range = {.at_least = 1}});

struct SizeBounds {
  static SizeBounds Of(const ClusterOptions& options) {
    return {options[kLeastSize].value_or(0),
            options[kMostSize].value_or(UINT32_MAX)};
  }
  bool is_set() const { return least > 0 || most < UINT32_MAX; }
  bool Admits(uint64_t size) const { return size >= least && size <= most; }
  absl::Status Check() const;

  uint64_t least;
  uint64_t most;
};

// Fails unless `options.k` clusters can meet the bounds on this graph.
absl::Status CheckBoundsFit(const Store& store, const ClusterOptions& options);

// The same, after it has moved `options.k` to the nearest number that can.
absl::Status FitKToBounds(Workspace& workspace, const Store& store,
                          ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_SIZE_BOUNDS_H_
