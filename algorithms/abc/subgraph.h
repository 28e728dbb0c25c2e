// The pieces of a graph that are small enough to hold.

#ifndef WEFT_ALGORITHMS_ABC_SUBGRAPH_H_
#define WEFT_ALGORITHMS_ABC_SUBGRAPH_H_

#include "algorithms/abc/attributed_graph.h"

namespace weft {

// The most links in a piece that weft chooses to hold. It does not follow the
// budget, because the labels must not.
inline constexpr size_t kMostHeldLinks = size_t{1} << 20;

struct Subgraph {
  size_t size() const { return vertices.size(); }

  // The subgraph on each of `count` groups of its own vertices.
  std::vector<Subgraph> Split(const Groups& groups, size_t count) const;
  // With the degrees and constraints of `whole`, which it was taken from.
  AttributedGraph AsGraph(const AttributedGraph& whole) const;

  std::vector<uint32_t> vertices;  // Their numbers in the whole, rising.
  std::vector<Link>
      links;  // Between places in `vertices`. Sorted and distinct, with a < b.
};

// Visits the subgraph on each group in turn. `groups` covers `vertices`, and so
// do the links. It takes one pass to count, and one for each batch of groups
// that fits in memory. `visit` may use `bytes_each` for each link and vertex.
absl::Status ForEachSubgraph(
    const AbcSettings& settings, const LinkStream& links, Range vertices,
    const Groups& groups, uint64_t bytes_each,
    absl::FunctionRef<absl::Status(const Subgraph&)> visit);

// Takes the groups that have over `most_links` links out of `groups`, and
// returns them, numbered from 0. One pass, if there are so many links at all.
absl::StatusOr<Groups> TakeLarge(const LinkStream& links, Range vertices,
                                 uint64_t most_links, Groups& groups);

// The neighbours of each vertex.
class Adjacency {
 public:
  Adjacency(size_t vertices, std::span<const Link> links);

  size_t size() const { return starts_.size() - 1; }
  // Rising, if the links were sorted with a < b.
  std::span<const uint32_t> operator[](size_t vertex) const {
    return std::span(neighbours_)
        .subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
  }

 private:
  std::vector<size_t> starts_;
  std::vector<uint32_t> neighbours_;
};

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_SUBGRAPH_H_
