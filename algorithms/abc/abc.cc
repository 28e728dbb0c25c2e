#include "algorithms/abc/abc.h"

#include <numeric>

#include "algorithms/abc/forest.h"
#include "algorithms/abc/partition.h"

namespace weft {
namespace {

// The most that a vertex takes at one time, in degrees, parts, forests, votes
// and labels.
constexpr uint64_t kAbcBytesPerVertex = 104;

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

}  // namespace

absl::StatusOr<Clustering> RunAbc(Engine& engine, const ClusterOptions& options,
                                  AbcSearch search) {
  WEFT_ASSIGN_OR_RETURN(const AttributedGraph graph,
                        AttributedGraph::Load(engine, options));
  Clustering result;
  WEFT_ASSIGN_OR_RETURN(CoClusters found, search(engine, options, graph,
                                                 result.findings.parameters));
  result.k = options.k > 0 ? std::min(options.k, found.scores.size())
                           : found.scores.size();
  KeepBest(result.k, found);
  if (result.k == 0)
    engine.Notice(
        "no co-cluster meets the constraint and is denser than the graph; try "
        "a lower --mu, fewer --parts or a looser similarity");
  for (const Side side : kSides) {
    const Range vertices = graph.sides[side];
    WEFT_ASSIGN_OR_RETURN(result.labels[side],
                          Labels::Create(engine, vertices.size()));
    WEFT_RETURN_IF_ERROR(result.labels[side].Set(
        0, {&found.labels[vertices.begin], vertices.size()}));
  }
  return result;
}

absl::StatusOr<Demand> AbcDemand(const Store& store,
                                 const ClusterOptions& /*options*/) {
  const uint64_t vertices = store.vertices();
  // Room for METIS, and for converting the similarity links. Those are not
  // known yet, so they are taken to be as many as the edges.
  const uint64_t drawn =
      std::min<uint64_t>(store.manifest().edges, kMostMetisLinks) * 256 +
      16 * kMiB;
  return Demand{.width = 1,
                .passes = 4,
                .other_bytes = vertices * kAbcBytesPerVertex,
                .drawn_bytes = drawn};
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
