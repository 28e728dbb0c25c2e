// Carries an earlier result over to a graph that has changed.

#ifndef WEFT_ALGORITHMS_PREVIOUS_H_
#define WEFT_ALGORITHMS_PREVIOUS_H_

#include <vector>

#include "algorithms/clustering.h"

namespace weft {

// The earlier clusters of the side that is clustered now.
struct Previous {
  Labels labels;  // By this graph's vertex numbers, with kUnlisted for a new
                  // vertex.
  size_t k = 0;   // The labels are under this.
  uint64_t vertices = 0;  // That it had, those now gone included.
  // Whether it came from the same method and side. Otherwise it only lends its
  // numbers.
  bool is_like = false;
  size_t most_clusters =
      0;  // That it was allowed, if its method could return fewer.
};

// The earlier labels, numbered from 0 without gaps, with kNoCluster for new
// vertices. Empty unless they make a sound start: they cover three quarters of
// the members, and were asked for as many clusters as `options` ask for.
absl::StatusOr<Start> WarmStart(Engine& engine, const ClusterOptions& options,
                                const Previous& previous,
                                const Labels& members);

// Gives each of `k` clusters the number of an earlier one, so that the most
// vertices keep theirs. The rest take the lowest numbers that are free.
absl::StatusOr<std::vector<int32_t>> NumbersAfter(Engine& engine,
                                                  const Previous& previous,
                                                  const Labels& labels,
                                                  size_t k);

absl::StatusOr<Changes> CountChanges(Engine& engine, const Previous& previous,
                                     const Labels& labels);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_PREVIOUS_H_
