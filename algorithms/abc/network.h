// A graph of links, on the engine's levels: its communities and its cores. The
// links need not fit in memory.

#ifndef WEFT_ALGORITHMS_ABC_NETWORK_H_
#define WEFT_ALGORITHMS_ABC_NETWORK_H_

#include <vector>

#include "algorithms/abc/attributed_graph.h"
#include "algorithms/multilevel/multilevel.h"

namespace weft {

// Groups have an entry for each of its vertices, from the first.
class Network {
 public:
  // The links are distinct, and stay among `vertices`.
  static absl::StatusOr<Network> Create(Engine& engine, const LinkStream& links,
                                        Range vertices);

  uint64_t links() const { return multilevel_.folded().graph.arc_count() / 2; }

  struct Communities {
    Groups parts;  // A vertex without links has kNoCluster.
    // Whether much smaller sets also kept many links inside.
    bool have_finer_ones = true;
  };
  // By one cycle of Leiden, or all in one if `resolution` is 0.
  absl::StatusOr<Communities> CommunitiesAt(double resolution, uint64_t seed);

  // The connected mu-cores of each of the `parts`.
  absl::StatusOr<Groups> ConnectedCores(const Groups& parts, size_t mu);

 private:
  Network(Groups node_of, Multilevel multilevel)
      : node_of_(std::move(node_of)), multilevel_(std::move(multilevel)) {}

  // Calls `visit(node, other)` for each link of a `wanted` node of the chunk
  // whose ends have the same label.
  template <typename Wanted, typename Visit>
  absl::Status VisitArcsInside(const NodeChunk& chunk, const Groups& labels,
                               Wanted wanted, Visit visit);
  // Sets the label of each node outside its part's mu-core to kNoCluster.
  absl::Status Peel(size_t mu, Groups& labels);
  // From the nodes to the vertices.
  Groups ByVertex(std::span<const int32_t> labels) const;

  Groups node_of_;  // Only vertices with links are nodes.
  Multilevel multilevel_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_NETWORK_H_
