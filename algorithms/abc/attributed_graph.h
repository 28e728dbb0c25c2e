// The problem of Kim et al. (2022): a bipartite graph, and a similarity graph
// on each side.

#ifndef WEFT_ALGORITHMS_ABC_ATTRIBUTED_GRAPH_H_
#define WEFT_ALGORITHMS_ABC_ATTRIBUTED_GRAPH_H_

#include <numeric>
#include <optional>
#include <vector>

#include "algorithms/abc/constraint.h"
#include "algorithms/quality/ebmd.h"
#include "algorithms/run/cluster_options.h"
#include "engine/checkpoints/state_walker.h"
#include "io/store/store_links.h"

namespace weft {

// abc-gma and abc-tda take these two.
inline constexpr Optional<uint64_t> kParts(
    {.name = "parts",
     .help = "The parts of the first cut",
     .otherwise = "the graph's communities",
     .zero_is_unset = true});
inline constexpr Option<std::string> kObjective(
    {.name = "objective",
     .help = "What to raise",
     .placeholder = "NAME",
     .fallback = "ebmd",
     .choices = [] {
       return Words{"ebmd", "modularity"};
     }});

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
  // Without the edges and links of the vertices that have one of the `labels`,
  // which must outlive it.
  AttributedGraph Unlabelled(const Groups& labels) const;

  PerSide<Range> sides;
  // Each vertex's edges in the whole graph, even if this is a part of it.
  std::vector<uint32_t> degrees;
  LinkStream edges;  // From left to right.
  // Unset for a side without a constraint.
  PerSide<std::optional<LinkStream>> links;
};

// What every step of a method needs to know.
struct AbcSettings {
  AbcSettings(Engine& engine, const ClusterOptions& options);

  MemoryLedger& ledger() const { return workspace.ledger(); }

  Engine& engine;
  Workspace& workspace;
  CoClusterScore score;
  size_t mu;
  uint64_t seed;
};

struct CoClusters {
  double total() const {
    return std::accumulate(scores.begin(), scores.end(), 0.0);
  }
  // `more` labels only vertices that these do not.
  void Add(const CoClusters& more);
  void Keep(StateWalker& walker) { walker(labels, scores); }

  Groups labels;
  std::vector<double> scores;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_ATTRIBUTED_GRAPH_H_
