// The two ways in which `auto` finds k clusters. docs/auto.md says when it
// takes which.

#ifndef WEFT_ALGORITHMS_AUTO_ROUTE_H_
#define WEFT_ALGORITHMS_AUTO_ROUTE_H_

#include <span>
#include <vector>

#include "algorithms/method.h"

namespace weft {

struct Route {
  const char* name;
  absl::StatusOr<Demand> (*demand)(const Store& store,
                                   const ClusterOptions& options);
  // As Method::run_several. There is a `start` only with one k.
  absl::StatusOr<std::vector<Clustering>> (*run)(Engine& engine,
                                                 const ClusterOptions& options,
                                                 std::span<const size_t> ks,
                                                 const PerSide<Labels>& members,
                                                 const Start& start);
};

// A consensus of labellings of the HOP vectors, refined on the edges.
extern const Route kSpectralRoute;

// Leiden's fine communities, gathered into k clusters and refined on the edges.
// Nothing in it is as large as vertices x k.
extern const Route kMultilevelRoute;

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_ROUTE_H_
