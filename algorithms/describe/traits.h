// What sets each cluster apart, and which clusters it is near.

#ifndef WEFT_ALGORITHMS_DESCRIBE_TRAITS_H_
#define WEFT_ALGORITHMS_DESCRIBE_TRAITS_H_

#include <cstdint>
#include <vector>

#include "engine/tall/tall.h"

namespace weft {

// A few vertices for each of the first clusters.
using VertexLists = std::vector<std::vector<uint32_t>>;

inline constexpr size_t kListedVertices = 10;

// A vertex of the other side that a cluster's members neighbour unusually
// often.
struct Trait {
  uint32_t vertex;
  uint32_t members;     // Its neighbours in the cluster.
  uint32_t neighbours;  // All of them.
};

// For each of the first `count` clusters of `side`, the most telling first. One
// pass.
absl::StatusOr<std::vector<std::vector<Trait>>> FindTraits(Engine& engine,
                                                           Side side,
                                                           const Labels& labels,
                                                           size_t count);

// The share of a cluster's weight that goes to another's vertices.
struct Tie {
  int32_t cluster;
  float share;
};

struct Company {
  static constexpr size_t kTypicalMembers = 5;
  static constexpr size_t kNearestClusters = 3;
  // Only so many clusters have ties, because those take a square table.
  static constexpr size_t kMostTiedClusters = 400;

  // The members that give their own cluster the largest share of their weight.
  VertexLists typical;
  std::vector<std::vector<Tie>> nearest;
};

// For the first `count` clusters. `across` are the labels of the other side.
// One pass.
absl::StatusOr<Company> FindCompany(Engine& engine, Side side,
                                    const Labels& labels, const Labels& across,
                                    size_t count);

// The members that have the most weight. It reads no edge.
absl::StatusOr<VertexLists> FindHeaviest(Engine& engine, Side side,
                                         const Labels& labels, size_t count);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_DESCRIBE_TRAITS_H_
