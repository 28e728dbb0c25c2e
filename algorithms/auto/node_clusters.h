// k clusters of the nodes of a level, and the moves that improve them.

#ifndef WEFT_ALGORITHMS_AUTO_NODE_CLUSTERS_H_
#define WEFT_ALGORITHMS_AUTO_NODE_CLUSTERS_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "algorithms/auto/refine.h"
#include "algorithms/leiden/multilevel.h"
#include "algorithms/likelihood.h"

namespace weft {

// The labels are the partition's `group`, and the clusters' volumes its
// `volumes`. There are no more clusters than nodes.
class NodeClusters {
 public:
  // What it needs of Demand::held_bytes, for so many nodes opposite the
  // clustered side.
  static uint64_t BytesFor(uint64_t opposite_nodes, size_t k);

  // `side` is the one that is clustered.
  static absl::StatusOr<NodeClusters> Create(Multilevel& multilevel, Side side,
                                             size_t most_clusters);

  // Gives each node of `graph` that has kNoCluster the neighbouring cluster
  // that adds most to the modularity. Returns how many are left, because no
  // label is near.
  absl::StatusOr<size_t> Spread(const LevelGraph& graph, size_t k,
                                double resolution, Random random);

  // On the folded graph, moves each node of the clustered side to the cluster
  // whose neighbours it shares most, by the score of algorithms/likelihood.h.
  // No cluster shrinks to a crumb.
  absl::Status Refine(size_t k, Refinement refinement, Random random);

 private:
  // What an edge to a node of the opposite side adds to the score of a cluster,
  // in units of 1 / kUnitsPerNat.
  struct Leaning {
    int32_t cluster;
    uint16_t outside;
    uint16_t inside;
  };
  // The share of such a node's weight that goes to a cluster.
  struct Share {
    float term;  // For a node outside the cluster.
    int32_t cluster;
    float share;
  };
  static constexpr float kUnitsPerNat = 2048;

  NodeClusters(Multilevel& multilevel, Side side)
      : multilevel_(multilevel),
        partition_(multilevel.partition()),
        side_(side) {}

  absl::Status CountVolumes(const LevelGraph& graph, size_t k);
  absl::StatusOr<EdgeLikelihood> Likelihood(size_t k);
  absl::Status Lean(size_t k, bool has_inertia, Random random);
  static void SetLeanings(const EdgeLikelihood& likelihood, uint32_t edges,
                          std::span<Share> shares, std::span<Leaning> leanings);
  absl::StatusOr<size_t> Choose(float inertia, Random random);
  size_t Commit(std::span<const Proposal> moves);

  std::span<Leaning> LeaningsOf(size_t node) {
    const size_t index = node - multilevel_.folded().nodes[Other(side_)].begin;
    return {&leanings_[index * breadth_], breadth_};
  }

  Multilevel& multilevel_;
  NodePartition& partition_;
  const Side side_;
  Buffer<Leaning> leanings_;
  size_t breadth_ = 0;                   // Leanings for each node.
  std::vector<uint32_t> least_volumes_;  // On the clustered side.
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_NODE_CLUSTERS_H_
