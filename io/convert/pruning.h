// Drops vertices from a graph: rare ones, hubs, and those that a file lists.

#ifndef WEFT_IO_CONVERT_PRUNING_H_
#define WEFT_IO_CONVERT_PRUNING_H_

#include <cstdint>
#include <string>

#include "io/process/workspace.h"
#include "io/read/edge_batch.h"
#include "io/store/store.h"

namespace weft {

// All go by the graph before any vertex is dropped.
struct Pruning {
  // The flags that drop anything, such as "--min-degree and --max-share".
  std::string Flags() const;
  bool is_empty() const { return Flags().empty(); }
  // Differs if a value does, or if a list was written again.
  uint64_t Hash() const;

  PerSide<uint64_t> min_degree = {};
  // Of the other side, the largest share that a vertex may neighbour.
  double max_share = 1;
  PerSide<std::string> lists;  // Files with an id on each line, or empty.
};

// Passes on the edges that are left, and returns how many there are.
absl::StatusOr<uint64_t> ReadPruned(Workspace& workspace, const Store& store,
                                    const Pruning& pruning,
                                    const EdgeSink& sink);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_PRUNING_H_
