#include "algorithms/abc/crossings.h"

namespace weft {
namespace {

// The nodes in an order that keeps every subtree together, with its root last.
struct PostOrder {
  explicit PostOrder(const Forest& forest)
      : nodes(forest.size()), places(forest.size()), sizes(forest.size(), 1) {
    for (size_t node = 0; node < forest.size(); ++node) {
      if (forest.parents[node] != kNoCluster)
        sizes[forest.parents[node]] += sizes[node];
    }
    std::vector<uint32_t> next(forest.size());
    uint32_t next_tree = 0;
    for (size_t node = forest.size(); node-- > 0;) {
      uint32_t& first = forest.parents[node] == kNoCluster
                            ? next_tree
                            : next[forest.parents[node]];
      next[node] = first;
      first += sizes[node];
      nodes[places[node] = first - 1] = static_cast<int32_t>(node);
    }
  }

  Groups nodes;
  std::vector<uint32_t> places;
  std::vector<uint32_t> sizes;
};

// Each node has a row for the edges of its own vertices: a count for every node
// of the other forest or, if that would be longer, a list of their far ends.
class CrossingCounter {
 public:
  CrossingCounter(const AttributedGraph& graph, Side side, const Forest& forest,
                  const Forest& other)
      : graph_(graph),
        side_(side),
        forest_(forest),
        other_(other),
        order_(forest),
        starts_(forest.size() + 1),
        lengths_(forest.size()),
        totals_(other.size()) {
    for (size_t i = 0; i < forest.node_of.size(); ++i) {
      if (forest.node_of[i] != kNoCluster)
        starts_[order_.places[forest.node_of[i]] + 1] +=
            graph.degrees[graph.sides[side].begin + i];
    }
    for (size_t place = 0; place < forest.size(); ++place)
      starts_[place + 1] =
          starts_[place] + std::min<uint64_t>(starts_[place + 1], other.size());
  }

  absl::Status Run(MemoryLedger& ledger, CrossingVisit visit) {
    uint64_t largest = 0;
    for (Range tree; tree.end < forest_.size();) {
      tree = {tree.end, EndOfTree(tree.end)};
      largest = std::max(largest, starts_[tree.end] - starts_[tree.begin]);
    }
    const uint64_t room =
        std::min(starts_.back(),
                 std::max(largest, ledger.available() / 2 / sizeof(uint32_t)));
    for (batch_ = {}; batch_.end < forest_.size();) {
      batch_.begin = batch_.end;
      while (batch_.end < forest_.size() &&
             starts_[EndOfTree(batch_.end)] - starts_[batch_.begin] <= room)
        batch_.end = EndOfTree(batch_.end);
      rows_ = {};
      WEFT_ASSIGN_OR_RETURN(
          rows_, Buffer<uint32_t>::Allocate(
                     ledger, starts_[batch_.end] - starts_[batch_.begin],
                     "counting the edges between sets"));
      WEFT_RETURN_IF_ERROR(graph_.edges.for_each(
          [&](std::span<const Link> edges) { Count(edges); }));
      for (size_t place = batch_.begin; place < batch_.end; ++place)
        Report(place, visit);
    }
    return absl::OkStatus();
  }

 private:
  size_t EndOfTree(size_t place) const {
    while (forest_.parents[order_.nodes[place]] != kNoCluster) ++place;
    return place + 1;
  }
  uint32_t* Row(size_t place) const {
    return rows_.data() + (starts_[place] - starts_[batch_.begin]);
  }
  bool IsDense(size_t place) const {
    return starts_[place + 1] - starts_[place] == other_.size();
  }

  void Count(std::span<const Link> edges) {
    for (const Link edge : edges) {
      const PerSide<size_t> ends = {edge.a, edge.b - graph_.sides.right.begin};
      const int32_t node = forest_.node_of[ends[side_]];
      if (node == kNoCluster || !batch_.contains(order_.places[node])) continue;
      const int32_t far = other_.node_of[ends[Other(side_)]];
      if (far == kNoCluster) continue;
      if (const size_t place = order_.places[node]; IsDense(place)) {
        ++Row(place)[far];
      } else {
        Row(place)[lengths_[place]++] = far;
      }
    }
  }

  void Report(size_t place, CrossingVisit visit) {
    crossings_.clear();
    const auto add = [&](int32_t far, uint64_t edges) {
      if (edges > 0 && std::exchange(totals_[far], totals_[far] + edges) == 0)
        crossings_.push_back({far});
    };
    const int32_t node = order_.nodes[place];
    for (size_t under = place + 1 - order_.sizes[node]; under <= place;
         ++under) {
      const uint32_t* const row = Row(under);
      for (int32_t far = 0; IsDense(under) && far < std::ssize(totals_); ++far)
        add(far, row[far]);
      for (const uint32_t far : std::span(row, lengths_[under]))
        add(static_cast<int32_t>(far), 1);
    }
    // So far the counts are of a far node's own vertices. Those above it hold
    // them too.
    for (Crossing& crossing : crossings_)
      crossing.edges = totals_[crossing.node];
    for (size_t i = 0, count = crossings_.size(); i < count; ++i) {
      for (int32_t above = other_.parents[crossings_[i].node];
           above != kNoCluster; above = other_.parents[above])
        add(above, crossings_[i].edges);
    }
    for (Crossing& crossing : crossings_)
      crossing.edges = std::exchange(totals_[crossing.node], 0);
    visit(node, crossings_);
  }

  const AttributedGraph& graph_;
  const Side side_;
  const Forest& forest_;
  const Forest& other_;
  const PostOrder order_;
  std::vector<uint64_t> starts_;   // By place.
  std::vector<uint32_t> lengths_;  // Of the lists, by place.
  std::vector<uint64_t> totals_;
  std::vector<Crossing> crossings_;
  Range batch_;
  Buffer<uint32_t> rows_;
};

}  // namespace

absl::Status ForEachCrossing(const AbcSettings& settings,
                             const AttributedGraph& graph, Side side,
                             const Forest& forest, const Forest& other,
                             CrossingVisit visit) {
  return CrossingCounter(graph, side, forest, other)
      .Run(settings.ledger(), visit);
}

}  // namespace weft
