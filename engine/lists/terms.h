// Finds each vertex's best cluster, where an edge adds to the scores of only
// some of the clusters. The work is that of the terms that are not 0.

#ifndef WEFT_ENGINE_LISTS_TERMS_H_
#define WEFT_ENGINE_LISTS_TERMS_H_

#include <cstdint>
#include <utility>
#include <vector>

#include "engine/checkpoints/state_walker.h"
#include "engine/lists/edge_lists.h"
#include "engine/lists/takers.h"
#include "engine/tall/vertices.h"

namespace weft {

// A term counts in units of 1 / kTermScale. No real one comes near the limit
// of 32.
inline constexpr float kTermScale = 2048;

// What an edge of weight 1 adds to a cluster's score, if the vertex that is
// scored is outside the cluster and if it is inside.
struct Term {
  int32_t cluster;
  uint16_t outside;
  uint16_t inside;
};

// For each vertex of a side, the terms of an edge to it.
struct TermLists {
  void Keep(StateWalker& walker) { walker(k, counts, terms); }

  size_t k = 0;  // Clusters are under this.
  TallVector<uint32_t> counts;
  // The first vertex's, then the second's, and so on. Spare rows may follow.
  TallVector<Term> terms;
};

absl::StatusOr<Labels> ClustersOf(Engine& engine,
                                  const TallVector<Favourite>& favourites);

class TermScorer {
 public:
  // Lists the edges of `side`, in one pass.
  static absl::StatusOr<TermScorer> Create(Engine& engine, Side side,
                                           const Reweigh& reweigh);
  // The memory of a scorer, and of the TermLists that it is given.
  static Demand DemandFor(const Store& store, Side side, size_t k);

  // `lists` are the other side's. The score of a vertex's `own` cluster is
  // raised by the share `inertia`. A vertex without a cluster or a score gets
  // kNoCluster. It counts as one pass, but reads the edges once for each run of
  // clusters whose terms fit in memory.
  absl::StatusOr<TallVector<Favourite>> BestClusters(Engine& engine,
                                                     const TermLists& lists,
                                                     const Labels& own,
                                                     float inertia) const;
  // The same pass, for any of engine/lists/takers.h.
  template <typename Taker>
  absl::Status OfferScores(Engine& engine, const TermLists& lists,
                           const Labels& own, float inertia,
                           TallVector<Taker>& takers) const;

 private:
  GroupedEdges edges_;
};

}  // namespace weft

#endif  // WEFT_ENGINE_LISTS_TERMS_H_
