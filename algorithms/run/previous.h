// Carries an earlier result over to a graph that has changed.

#ifndef WEFT_ALGORITHMS_RUN_PREVIOUS_H_
#define WEFT_ALGORITHMS_RUN_PREVIOUS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "algorithms/run/method.h"

namespace weft {

// How much the graph has changed over a series of warm starts. Each is the sum
// of the shares that changed from one run to the next.
struct ChangeTotals {
  // Since a fresh clustering was last tried after a large drift.
  double drift = 0;
  // Since the last fresh start.
  double turnover = 0;
};

// The earlier clusters of the side that is clustered now.
struct Previous {
  // By this graph's vertex numbers, with kUnlisted for a new vertex.
  Labels labels;
  size_t k = 0;  // The labels are under this.
  // How many vertices the earlier graph had on this side.
  uint64_t vertices = 0;
  // Of the other side, if the method can use them.
  Labels opposite;
  // Why no warm start is possible, such as another method or option, or empty.
  // The cluster numbers carry over anyway.
  std::string why_unlike;
  // Whether neither the graph nor the labels have changed since the earlier
  // run.
  bool is_current = false;
  // The share by which the graph's counts have changed since.
  double change = 0;
  ChangeTotals totals;
};

// What became of the vertices of the clustered side since an earlier result.
struct Changes {
  struct Move {
    int32_t from;
    int32_t to;
    uint64_t vertices;
  };

  // Of the vertices that both graphs have, and of those of the earlier one.
  double moved_share() const { return Share(moved, kept + moved); }
  double lost_share() const { return Share(went, kept + moved + went); }
  static double Share(uint64_t part, uint64_t whole) {
    return whole == 0 ? 0
                      : static_cast<double>(part) / static_cast<double>(whole);
  }

  uint64_t kept = 0;
  uint64_t moved = 0;
  uint64_t came = 0;
  uint64_t went = 0;
  std::vector<Move> largest_moves;
};

// Returns a number that differs if any label does.
absl::StatusOr<uint64_t> FingerprintOf(Engine& engine, const Labels& labels);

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

#endif  // WEFT_ALGORITHMS_RUN_PREVIOUS_H_
