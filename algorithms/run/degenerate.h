// Tells the user of a clustering that has hardly divided the graph.

#ifndef WEFT_ALGORITHMS_RUN_DEGENERATE_H_
#define WEFT_ALGORITHMS_RUN_DEGENERATE_H_

#include <cstdint>
#include <span>

#include "algorithms/run/method.h"

namespace weft {

// Warns, and names what to try, if most of the clustered side is in one cluster
// and the others are tiny. `auto` also gives a notice if the median cluster has
// under a tenth of the mean size.
void WarnIfDegenerate(Engine& engine, const Method& method,
                      const ClusterOptions& options,
                      std::span<const uint64_t> sizes);

// Warns if the method takes the weights as they are, and a few edges hold much
// of their sum.
absl::Status WarnOfHeavyEdges(Workspace& workspace, const Store& store,
                              const Method& method,
                              const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_RUN_DEGENERATE_H_
