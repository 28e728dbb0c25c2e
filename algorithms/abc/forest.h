// Nested sets of vertices of one side: the candidates for its half of a
// co-cluster.

#ifndef WEFT_ALGORITHMS_ABC_FOREST_H_
#define WEFT_ALGORITHMS_ABC_FOREST_H_

#include "algorithms/abc/attributed_graph.h"

namespace weft {

// A node is the set of the vertices at it and under it. A parent comes after
// its children.
struct Forest {
  // Works out the extents.
  Forest(const AttributedGraph& graph, Side side, Groups node_of,
         Groups parents);
  // A tree of one node for each group.
  static Forest Flat(const AttributedGraph& graph, Side side, Groups groups);
  Forest() = default;

  size_t size() const { return parents.size(); }
  // For each vertex, the number of its tree.
  Groups Trees() const;

  Groups node_of;  // The smallest set of each vertex, from the side's first.
  Groups parents;  // kNoCluster for a root.
  std::vector<Extent> extents;
};

// The connected mu-cores, (mu + 1)-cores and so on of each part of a side's
// similarity graph. Every one meets the constraint.
absl::StatusOr<Forest> Cores(const AbcSettings& settings,
                             const AttributedGraph& graph, Side side,
                             const Groups& parts);

// The same for parts that are connected mu-cores themselves. One with too many
// links to hold is a single set.
absl::StatusOr<Forest> InnerCores(const AbcSettings& settings,
                                  const AttributedGraph& graph, Side side,
                                  Groups cores);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_FOREST_H_
