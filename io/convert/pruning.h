// Drops vertices from a graph: rare ones, hubs, and those that a file lists.

#ifndef WEFT_IO_CONVERT_PRUNING_H_
#define WEFT_IO_CONVERT_PRUNING_H_

#include <cstdint>
#include <optional>
#include <string>

#include "io/process/workspace.h"
#include "io/read/edge_batch.h"
#include "io/store/store.h"

namespace weft {

// The vertices of one side that a table of labels puts in one cluster.
struct ClusterInTable {
  Side side;
  std::string path;
  std::string cluster;
};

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
  std::optional<ClusterInTable> within;  // All others of its side are dropped.
};

// Passes on the edges that are left, and returns how many there are.
absl::StatusOr<uint64_t> ReadPruned(Workspace& workspace, const Store& store,
                                    const Pruning& pruning,
                                    const EdgeSink& sink);

}  // namespace weft

#endif  // WEFT_IO_CONVERT_PRUNING_H_
