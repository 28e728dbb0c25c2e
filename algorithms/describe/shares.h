// The share of each vertex's weight that each cluster explains.

#ifndef WEFT_ALGORITHMS_DESCRIBE_SHARES_H_
#define WEFT_ALGORITHMS_DESCRIBE_SHARES_H_

#include <vector>

#include "engine/lists/arc_lists.h"
#include "engine/pass/reweigh.h"
#include "engine/tall/tall.h"

namespace weft {

// Even a pure member sends some of its weight to all clusters alike.
struct Background {
  // `labels` are those of both sides, and have this `modularity`. It covers the
  // first `count` clusters, and reads no edge.
  static absl::StatusOr<PerSide<Background>> Of(Engine& engine,
                                                const PerSide<Labels>& labels,
                                                size_t count,
                                                double modularity);

  // The share of a vertex's weight that goes to each of the first clusters of
  // the other side in that way.
  std::vector<double> shares;
};

struct TopShares {
  size_t width = 0;
  // So many for each vertex in turn: its clusters, by falling share. Spare
  // entries have a share of 0.
  TallVector<Arc> shares;
};

// A cluster explains the weight that goes to its vertices of the other side,
// less the background. `labels` are under `k`. One pass.
absl::StatusOr<TopShares> FindTopShares(Engine& engine, Side side,
                                        const PerSide<Labels>& labels, size_t k,
                                        const Background& background,
                                        Weighting weighting, size_t width);
Demand TopSharesDemand(const Store& store, size_t k, size_t width);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_DESCRIBE_SHARES_H_
