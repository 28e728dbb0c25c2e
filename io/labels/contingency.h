// Joins a table of labels with a table of true classes, by id.

#ifndef WEFT_IO_LABELS_CONTINGENCY_H_
#define WEFT_IO_LABELS_CONTINGENCY_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/process/workspace.h"

namespace weft {

// Counts over the vertices that both tables have. Clusters and classes are
// numbered together, so both lists of sizes are equally long and hold zeros.
struct Contingency {
  struct Cell {
    uint32_t cluster;
    uint32_t label;
    uint64_t count;
  };

  std::vector<Cell> cells;
  std::vector<uint64_t> cluster_sizes;
  std::vector<uint64_t> class_sizes;
  std::optional<uint32_t> no_cluster;  // The number that "-1" got.
  uint64_t vertices = 0;
  bool overlapping = false;  // Some vertex has several clusters or classes.

  uint64_t only_in_labels = 0;
  uint64_t only_in_truth = 0;
};

// Both files are tables of an id and a name, in any form that edge lists may
// have. Neither has to fit in memory.
absl::StatusOr<Contingency> JoinLabelTables(Workspace& workspace,
                                            const std::string& labels,
                                            const std::string& truth);

}  // namespace weft

#endif  // WEFT_IO_LABELS_CONTINGENCY_H_
