#include "algorithms/abc/abc.h"

#include <numeric>

#include "algorithms/abc/forest.h"
#include "algorithms/abc/network.h"
#include "algorithms/abc/subgraph.h"
#include "io/process/machine.h"

namespace weft {
namespace {

// The most that the vertices take at one time, in degrees, parts, forests and
// labels.
uint64_t VertexArrayBytes(const Store& store) {
  constexpr uint64_t kArrays = 22;
  return kArrays * store.vertices() * sizeof(Groups::value_type);
}

void KeepBest(size_t k, CoClusters& found) {
  std::vector<std::pair<double, size_t>> order;
  order.reserve(found.scores.size());
  for (const double score : found.scores)
    order.emplace_back(-score, order.size());
  std::ranges::sort(order);
  Groups numbers(order.size(), kNoCluster);
  for (size_t place = 0; place < k; ++place)
    numbers[order[place].second] = static_cast<int32_t>(place);
  for (int32_t& label : found.labels)
    label = label == kNoCluster ? kNoCluster : numbers[label];
}

// A co-cluster lies in the mu-core of each similarity graph, so their sizes
// tell whether the constraint is to blame.
absl::Status WarnIfLittleWasFound(const AbcSettings& settings,
                                  const AttributedGraph& graph,
                                  const CoClusters& found) {
  const auto labelled_in = [](const Groups& groups) -> size_t {
    return groups.size() - std::ranges::count(groups, kNoCluster);
  };
  const size_t labelled = labelled_in(found.labels);
  if (labelled * 10 >= graph.size()) return absl::OkStatus();
  std::string text =
      labelled == 0
          ? "no co-cluster was found"
          : absl::StrFormat("only %d of the %d vertices are in a co-cluster",
                            labelled, graph.size());
  bool has_small_core = false;
  for (const Side side : kSides) {
    if (!graph.links[side]) continue;
    const Range vertices = graph.sides[side];
    WEFT_ASSIGN_OR_RETURN(
        Network network,
        Network::Create(settings.engine, *graph.links[side], vertices));
    WEFT_ASSIGN_OR_RETURN(
        const Groups cores,
        network.ConnectedCores(Groups(vertices.size()), settings.mu));
    absl::StrAppendFormat(&text,
                          "; the %s similarity has %s, and its %d-core holds "
                          "%d of the %d vertices",
                          SideName(side), Counted(network.links(), "link"),
                          settings.mu, labelled_in(cores), vertices.size());
    has_small_core = has_small_core || labelled_in(cores) * 2 < vertices.size();
  }
  settings.engine.Notice(
      text + (has_small_core ? "; try a lower --mu or a looser similarity"
                             : "; few sets of similar vertices are dense in "
                               "edges, so try another similarity, or --method "
                               "leiden, which labels every vertex"));
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Clustering> RunAbc(Engine& engine, const ClusterOptions& options,
                                  AbcSearch search) {
  WEFT_ASSIGN_OR_RETURN(
      const Reservation arrays,
      Reserve(engine, VertexArrayBytes(engine.store()), "this job"));
  WEFT_ASSIGN_OR_RETURN(const AttributedGraph graph,
                        AttributedGraph::Load(engine, options));
  Clustering result;
  WEFT_ASSIGN_OR_RETURN(CoClusters found, search(engine, options, graph,
                                                 result.findings.parameters));
  WEFT_RETURN_IF_ERROR(
      WarnIfLittleWasFound(AbcSettings(engine, options), graph, found));
  result.k = options.k > 0 ? std::min(options.k, found.scores.size())
                           : found.scores.size();
  KeepBest(result.k, found);
  for (const Side side : kSides) {
    const Range vertices = graph.sides[side];
    WEFT_ASSIGN_OR_RETURN(result.labels[side],
                          Labels::Create(engine, vertices.size()));
    WEFT_RETURN_IF_ERROR(result.labels[side].Set(
        0, {&found.labels[vertices.begin], vertices.size()}));
  }
  ReturnFreedMemory();
  return result;
}

absl::StatusOr<Demand> AbcDemand(const Store& store,
                                 const ClusterOptions& /*options*/) {
  const uint64_t vertices = store.vertices();
  // Room for METIS, and for converting the similarity links. Those are not
  // known yet, so they are taken to be as many as the edges.
  const uint64_t buffers =
      std::min<uint64_t>(store.manifest().edges, kMostHeldLinks) * 256 +
      16 * kMiB + NodeArrayBytes(vertices);
  return Demand{
      .width = 1,
      .passes = 4,
      .buffer_bytes = buffers,
      .reserved_bytes = VertexArrayBytes(store) + LevelWorkers::LeastBytes(0)};
}

OptionList PartitioningOptions() {
  OptionList options = ConstraintOptions();
  options.insert(options.end(), {&kParts, &kObjective});
  return options;
}

absl::StatusOr<uint64_t> CountViolations(Engine& engine,
                                         const ClusterOptions& options,
                                         const PerSide<Labels>& labels,
                                         size_t k) {
  WEFT_ASSIGN_OR_RETURN(
      const Reservation arrays,
      Reserve(engine, VertexArrayBytes(engine.store()), "this job"));
  WEFT_ASSIGN_OR_RETURN(const AttributedGraph graph,
                        AttributedGraph::Load(engine, options));
  engine.BeginPhase("check");
  std::vector<bool> violates(k);
  for (const Side side : kSides) {
    if (!graph.links[side]) continue;
    Groups clusters(labels[side].rows());
    WEFT_RETURN_IF_ERROR(labels[side].Get(0, clusters));
    // A sound cluster is one connected mu-core of itself.
    WEFT_ASSIGN_OR_RETURN(
        const Forest cores,
        Cores(AbcSettings(engine, options), graph, side, clusters));
    const Groups trees = cores.Trees();
    Groups tree_of_cluster(k, kNoCluster);
    for (size_t vertex = 0; vertex < clusters.size(); ++vertex) {
      if (clusters[vertex] == kNoCluster) continue;
      const int32_t before =
          std::exchange(tree_of_cluster[clusters[vertex]], trees[vertex]);
      if (trees[vertex] == kNoCluster ||
          (before != kNoCluster && before != trees[vertex]))
        violates[clusters[vertex]] = true;
    }
  }
  return std::count(violates.begin(), violates.end(), true);
}

}  // namespace weft
