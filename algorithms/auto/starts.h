// The two ways in which `auto` finds labels to refine.

#ifndef WEFT_ALGORITHMS_AUTO_STARTS_H_
#define WEFT_ALGORITHMS_AUTO_STARTS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "algorithms/run/cluster_options.h"
#include "engine/checkpoints/state_walker.h"

namespace weft {

// What a start found for one k.
struct Draft {
  void Keep(StateWalker& walker) {
    walker(labels, is_multilevel, communities, resolution);
  }

  // Of the clustered side. A cluster may be empty.
  Labels labels;
  // In place of `labels`, rows of length 1 for a consensus. The spectral start
  // has one for each member, and the multilevel start one for each community.
  TallMatrix points;
  // With the multilevel start's points, each vertex's community.
  Labels community_of;
  bool is_multilevel = false;
  // Of the coarse graph that the multilevel start clustered.
  uint64_t communities = 0;
  double resolution = 0;
};

// Each start returns a draft for each of `ks`, which rise to `options.k`.
// Vertices that are kNoCluster in `members` stay so.

// The singular vectors of the regularised graph. It returns points if k is at
// most kMostAgreedClusters.
absl::StatusOr<std::vector<Draft>> SpectralDrafts(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, double regularize);
size_t SpectralDimensions(const Store& store, const ClusterOptions& options);
Demand SpectralDraftsDemand(const Store& store, const ClusterOptions& options);

// Leiden's fine communities, gathered into k clusters. Nothing in it is as
// large as vertices x k, unless it `is_beside_spectral`: it then takes one
// cycle of Leiden, and returns points if it has any.
absl::StatusOr<std::vector<Draft>> MultilevelDrafts(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, bool is_beside_spectral);
// `nodes` is at least the number of vertices that have two edges or more.
Demand MultilevelDraftsDemand(const Store& store, uint64_t nodes, size_t k,
                              bool is_beside_spectral);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_STARTS_H_
