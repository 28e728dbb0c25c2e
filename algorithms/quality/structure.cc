#include "algorithms/quality/structure.h"

#include "algorithms/quality/ebmd.h"
#include "engine/pass/edges.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

struct ClusterTotals {
  PerSide<Extent> extents;
  PerSide<double> weights;
  uint64_t edges_inside = 0;
  double weight_inside = 0;
};
static_assert(sizeof(ClusterTotals) <= kStructureBytesPerCluster);

}  // namespace

absl::StatusOr<Structure> MeasureStructure(Engine& engine,
                                           const PerSide<Labels>& labels,
                                           size_t k) {
  WEFT_ASSIGN_OR_RETURN(const auto clusters, Buffer<ClusterTotals>::Allocate(
                                                 engine.workspace().ledger(), k,
                                                 "so many clusters"));
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(ScanVertices(
        engine, side,
        [&](size_t, const VertexRecord& vertex, int32_t label) {
          if (label == kNoCluster) return;
          clusters[label].extents[side].Add({1, vertex.neighbours});
          clusters[label].weights[side] += vertex.degree;
        },
        labels[side]));
  }
  WEFT_RETURN_IF_ERROR(
      ScanEdges(engine, labels, [&](int32_t left, int32_t right, float weight) {
        if (left != right || left == kNoCluster) return;
        ++clusters[left].edges_inside;
        clusters[left].weight_inside += weight;
      }));

  const Manifest& graph = engine.store().manifest();
  const CoClusterScore ebmd(CoClusterScore::Kind::kEbmd, graph.vertices,
                            graph.edges);
  const double total = graph.total_weight;
  Structure structure{};
  for (const ClusterTotals& cluster : clusters) {
    const auto [left, right] = cluster.weights;
    structure.modularity +=
        cluster.weight_inside / total - left / total * right / total;
    structure.by_chance += left / total * right / total;
    if (left + right > 0)
      structure.normalised_cut +=
          std::max(0.0, 1 - 2 * cluster.weight_inside / (left + right));
    structure.ebmd +=
        ebmd(cluster.edges_inside, cluster.extents.left, cluster.extents.right);
  }
  return structure;
}

}  // namespace weft
