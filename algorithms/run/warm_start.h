// Runs a method from an earlier result, and checks now and then that a fresh
// start would not do better.
//
// A warm start never leaves the neighbourhood of the earlier clusters, however
// far the graph drifts. So a fresh candidate is tried once the changes add up,
// and on every run if the graph is small.

#ifndef WEFT_ALGORITHMS_RUN_WARM_START_H_
#define WEFT_ALGORITHMS_RUN_WARM_START_H_

#include <optional>
#include <string>

#include "absl/functional/function_ref.h"

#include "algorithms/run/previous.h"

namespace weft {

// How a run that had an earlier result came by its clusters.
struct Lineage {
  struct Trial {
    double warm_fit;
    double fresh_fit;
  };

  bool is_warm() const { return why_afresh.empty(); }

  std::string why_afresh;
  std::optional<Trial> trial;
  ChangeTotals totals;
};

using RunFrom = absl::FunctionRef<absl::StatusOr<Clustering>(const Start&)>;

// Calls `run` once or twice, and gives a notice if the result is a fresh one.
// Null `members` are all vertices.
absl::StatusOr<Clustering> RunWithPrevious(Engine& engine, const Method& method,
                                           const ClusterOptions& options,
                                           const Previous& previous,
                                           const Labels* members, RunFrom run,
                                           Lineage& lineage);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_WARM_START_H_
