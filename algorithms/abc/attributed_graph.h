// The problem of Kim et al. (2022): a bipartite graph, and a similarity graph
// on each side.

#ifndef WEFT_ALGORITHMS_ABC_ATTRIBUTED_GRAPH_H_
#define WEFT_ALGORITHMS_ABC_ATTRIBUTED_GRAPH_H_

#include <optional>
#include <vector>

#include "algorithms/clustering.h"
#include "algorithms/quality/ebmd.h"
#include "io/store/store_links.h"

namespace weft {

// A set from 0 for each vertex, or kNoCluster.
using Groups = std::vector<int32_t>;

// The vertices of both sides are numbered together, the left ones first.
struct AttributedGraph {
  // Builds the similarity graphs.
  static absl::StatusOr<AttributedGraph> Load(Engine& engine,
                                              const ClusterOptions& options);

  size_t size() const { return sides.right.end; }
  Range all() const { return {0, size()}; }
  // The edges, then the links.
  LinkStream Everything() const;

  PerSide<Range> sides;
  std::vector<uint32_t>
      degrees;       // In the whole graph, even if this is a part of it.
  LinkStream edges;  // From left to right.
  PerSide<std::optional<LinkStream>>
      links;  // Unset for a side without a constraint.
};

// What every step of a method needs to know.
struct AbcSettings {
  AbcSettings(Engine& engine, const ClusterOptions& options);

  MemoryLedger& ledger() const { return workspace.ledger(); }

  Workspace& workspace;
  CoClusterScore score;
  size_t mu;
  uint64_t seed;
};

struct CoClusters {
  Groups labels;
  std::vector<double> scores;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_ATTRIBUTED_GRAPH_H_
