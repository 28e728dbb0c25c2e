#ifndef WEFT_TOOLS_LIBRARY_JOB_GRAPH_SCORES_H_
#define WEFT_TOOLS_LIBRARY_JOB_GRAPH_SCORES_H_

// Scores tables of labels on their graph, without true classes.

#include <optional>
#include <string>

#include "algorithms/quality/structure.h"
#include "algorithms/run/cluster_options.h"

namespace weft {

struct GraphScores {
  Structure structure;
  std::optional<uint64_t> violations;  // If `options` have a similarity.
};

// If the side opposite `options.side` has no table, it is labelled by
// LabelOtherSide().
absl::StatusOr<GraphScores> ScoreOnGraph(Workspace& workspace,
                                         const Store& store,
                                         const PerSide<std::string>& tables,
                                         const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_JOB_GRAPH_SCORES_H_
