// Carries an earlier result over to a graph that has changed.

#ifndef WEFT_ALGORITHMS_PREVIOUS_H_
#define WEFT_ALGORITHMS_PREVIOUS_H_

#include <cstdint>
#include <vector>

#include "algorithms/method.h"

namespace weft {

// The earlier clusters of the side that is clustered now.
struct Previous {
  // By this graph's vertex numbers, with kUnlisted for a new vertex.
  Labels labels;
  size_t k = 0;  // The labels are under this.
  // How many vertices the earlier graph had on this side.
  uint64_t vertices = 0;
  // Whether the result came from the same method and side. If not, it only
  // lends its cluster numbers.
  bool is_like = false;
  // The limit that its method had on the number of clusters, or 0 if that
  // method always returns k.
  size_t most_clusters = 0;
};

// The earlier labels, numbered from 0 without gaps, with kNoCluster for new
// vertices. Empty unless they make a sound start: they cover three quarters of
// the `members`, and either have `k` clusters or had the limit `most_clusters`.
// Null `members` are all vertices.
absl::StatusOr<Start> WarmStart(Engine& engine, const Previous& previous,
                                const Labels* members, size_t k,
                                size_t most_clusters);

// What became of the vertices of the clustered side since an earlier result.
struct Changes {
  struct Move {
    int32_t from;
    int32_t to;
    uint64_t vertices;
  };

  uint64_t kept = 0;
  uint64_t moved = 0;
  uint64_t came = 0;
  uint64_t went = 0;
  std::vector<Move> largest_moves;
};

struct Comparison {
  // For each present cluster, the number of an earlier one, chosen so that the
  // most vertices keep theirs. The rest take the lowest numbers that are free.
  std::vector<int32_t> numbers;
  Changes changes;  // Under those numbers.
};

// `labels` are under `k`.
absl::StatusOr<Comparison> Compare(Engine& engine, const Previous& previous,
                                   const Labels& labels, size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_PREVIOUS_H_
