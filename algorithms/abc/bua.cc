// The bottom-up algorithm (Kim et al. 2022, section 4). It ranks every edge and
// follows links at random, so it holds the whole graph.

#include <numeric>

#include "algorithms/abc/abc.h"
#include "algorithms/abc/centrality.h"
#include "algorithms/abc/shrinking_core.h"
#include "algorithms/multilevel/null_model.h"
#include "engine/levels/level_sweep.h"

namespace weft {
namespace {

constexpr Option<std::string> kCentrality({.name = "centrality",
                                           .help = "What ranks the edges",
                                           .placeholder = "NAME",
                                           .fallback = "attributed",
                                           .choices = CentralityNames});

// Bytes for each edge or link: a copy of it, its two ends in an adjacency, a
// centrality and a rank.
constexpr uint64_t kBuaBytesEach = 36;
constexpr uint64_t kHeldBytesEach = kBuaBytesEach + 2 * sizeof(Link);

class BottomUp {
 public:
  BottomUp(const AbcSettings& settings, const AttributedGraph& graph,
           const Adjacency& neighbours, const Adjacency& similar)
      : settings_(settings),
        graph_(graph),
        neighbours_(neighbours),
        core_(similar, settings.mu,
              {graph.links.left ? graph.sides.left : Range(),
               graph.links.right ? graph.sides.right : Range()}),
        counts_(graph.size()),
        found_{Groups(graph.size(), kNoCluster)} {}

  // Makes a co-cluster around an edge, if both its ends are still there.
  void Grow(Link seed) {
    if (!core_.contains(seed.a) || !core_.contains(seed.b)) return;
    PerSide<Set> sets = {{seed.a}, {seed.b}};
    for (const Side side : kSides) {
      if (graph_.links[side]) sets[side] = core_.Around(sets[side].front());
    }
    for (const Side side : {Side::kRight, Side::kLeft}) {
      if (!graph_.links[side]) sets[side] = BestFollowers(sets[Other(side)]);
    }

    uint64_t inside = 0;
    const Set reached = CountEdgesFrom(sets.left);
    for (const uint32_t vertex : sets.right) inside += counts_[vertex];
    for (const uint32_t vertex : reached) counts_[vertex] = 0;
    const double score =
        settings_.score(inside, ExtentOf(sets.left), ExtentOf(sets.right));
    for (const Side side : kSides) {
      for (const uint32_t vertex : sets[side])
        found_.labels[vertex] =
            score > 0 ? static_cast<int32_t>(found_.scores.size()) : kNoCluster;
      core_.Remove(std::move(sets[side]));
    }
    if (score > 0) found_.scores.push_back(score);
  }

  CoClusters Take() { return std::move(found_); }

 private:
  using Set = std::vector<uint32_t>;

  Extent ExtentOf(const Set& set) const {
    Extent extent;
    for (const uint32_t vertex : set) extent += {1, graph_.degrees[vertex]};
    return extent;
  }

  // Returns the vertices whose counts it has raised from 0.
  Set CountEdgesFrom(const Set& set) {
    Set reached;
    for (const uint32_t vertex : set) {
      for (const uint32_t other : neighbours_[vertex]) {
        if (core_.contains(other) && counts_[other]++ == 0)
          reached.push_back(other);
      }
    }
    return reached;
  }

  // For a side without a constraint: the vertices with the most edges to `set`,
  // as many as score best.
  Set BestFollowers(const Set& set) {
    Set followers = CountEdgesFrom(set);
    std::ranges::stable_sort(followers, std::greater<>(),
                             [&](uint32_t vertex) { return counts_[vertex]; });
    const Extent leaders = ExtentOf(set);
    Extent extent;
    uint64_t inside = 0;
    std::pair<double, size_t> best = {-std::numeric_limits<double>::infinity(),
                                      0};
    for (const uint32_t vertex : followers) {
      extent += {1, graph_.degrees[vertex]};
      inside += std::exchange(counts_[vertex], 0);
      best = std::max(best,
                      {settings_.score(inside, leaders, extent), extent.size});
    }
    followers.resize(best.second);
    return followers;
  }

  const AbcSettings& settings_;
  const AttributedGraph& graph_;
  const Adjacency& neighbours_;
  ShrinkingCore core_;
  std::vector<uint32_t> counts_;
  CoClusters found_;
};

absl::StatusOr<CoClusters> GrowFromSeeds(const AbcSettings& settings,
                                         const AttributedGraph& graph,
                                         const std::string& centrality,
                                         std::vector<Link> links) {
  const auto is_edge = [&](Link link) {
    return graph.sides.left.contains(link.a) &&
           graph.sides.right.contains(link.b);
  };
  const std::span<const Link> edges(
      links.begin(),
      std::stable_partition(links.begin(), links.end(), is_edge));
  const Adjacency neighbours(graph.size(), edges);
  const Adjacency similar(graph.size(), std::span(links).subspan(edges.size()));
  const std::vector<double> centralities =
      EdgeCentralities(centrality, edges, neighbours, similar);
  std::vector<uint32_t> order(edges.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {},
                           [&](uint32_t edge) { return centralities[edge]; });

  BottomUp search(settings, graph, neighbours, similar);
  for (const uint32_t edge : order) {
    WEFT_RETURN_IF_ERROR(settings.workspace.CheckCancelled());
    search.Grow(edges[edge]);
  }
  return search.Take();
}

absl::StatusOr<CoClusters> GrowBottomUp(Engine& engine,
                                        const ClusterOptions& options,
                                        const AttributedGraph& graph,
                                        Parameters& /*worked_out*/) {
  const AbcSettings settings(engine, options);
  const std::string centrality = options[kCentrality];
  const LinkStream everything = graph.Everything();
  WEFT_RETURN_IF_ERROR(settings.ledger().Require(
      (everything.size + graph.size()) * kHeldBytesEach,
      "abc-bua, which holds the edges and the links in memory"));

  engine.BeginPhase("grow");
  CoClusters found;
  WEFT_RETURN_IF_ERROR(ForEachSubgraph(
      settings, everything, graph.all(), Groups(graph.size()), kBuaBytesEach,
      [&](const Subgraph& whole) {
        WEFT_ASSIGN_OR_RETURN(
            found, GrowFromSeeds(settings, graph, centrality, whole.links));
        return absl::OkStatus();
      }));
  return found;
}

absl::StatusOr<Demand> BuaDemand(const Store& store,
                                 const ClusterOptions& options) {
  WEFT_ASSIGN_OR_RETURN(Demand demand, AbcDemand(store, options));
  demand.buffer_bytes = NodeArrayBytes(store.vertices());
  // The edges, and room to convert the links.
  demand.reserved_bytes += store.manifest().edges * kHeldBytesEach + 14 * kMiB;
  demand.possible_bytes =
      (store.manifest().edges + store.vertices()) * kHeldBytesEach;
  demand.passes = 2;
  return demand;
}

OptionList BuaOptions() {
  OptionList options = ConstraintOptions();
  options.push_back(&kCentrality);
  return options;
}

}  // namespace

extern const Method kAbcBua =
    AbcMethod<GrowBottomUp>("abc-bua", BuaOptions, BuaDemand);

}  // namespace weft
