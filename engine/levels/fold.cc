#include "engine/levels/fold.h"

#include <algorithm>
#include <cmath>

#include "engine/levels/level_sweep.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// At least the sum of all weights. Damping is concave, so equal weights would
// have the largest.
double MostWeight(const Manifest& graph, Weighting weighting) {
  if (weighting.kind == Weighting::Kind::kPlain) return graph.total_weight;
  const auto edges = static_cast<double>(graph.edges);
  // The kernel's logarithm is only close.
  constexpr double kMargin = 1.01;
  return kMargin * edges *
         std::max(1.0,
                  std::log2(1 + graph.total_weight / edges / weighting.unit));
}

Reweigh ToLevelWeights(const Store& store, Weighting weighting) {
  // A power of two, so that whole weights stay exact.
  const double scale = std::exp2(std::floor(
      std::log2(kLevelWeight / MostWeight(store.manifest(), weighting))));
  return [first = ReweighBy(weighting),
          in_quanta = scale / kWeightQuantum](std::span<float> weights) {
    if (first) first(weights);
    for (float& weight : weights) {
      // NOLINTNEXTLINE(bugprone-incorrect-roundings): weights are positive.
      const auto quanta = static_cast<int64_t>(weight * in_quanta + 0.5);
      weight =
          static_cast<float>(std::max<int64_t>(quanta, 1)) * kWeightQuantum;
    }
  };
}

// Appends the nodes of one side after another.
class Folder {
 public:
  Folder(Engine& engine, Weighting weighting)
      : engine_(engine), reweigh_(ToLevelWeights(engine.store(), weighting)) {}

  absl::StatusOr<FoldedGraph> Run(const PerSide<Labels>& members) {
    const Side rows = engine_.store().row_side();
    uint64_t arcs = 0;
    for (const Side side : {rows, Other(rows)}) {
      WEFT_ASSIGN_OR_RETURN(counts_[side], NeighbourCounts(engine_, side));
      WEFT_ASSIGN_OR_RETURN(folded_.owners[side],
                            Labels::Create(engine_, engine_.vertices(side)));
      WEFT_RETURN_IF_ERROR(MapRows(
          engine_,
          [](size_t, int32_t& owner, int32_t member) {
            if (member == kNoCluster) owner = FoldedGraph::kLeftOut;
          },
          folded_.owners[side], members[side]));
      folded_.nodes[side].begin = size_;
      WEFT_RETURN_IF_ERROR(ScanRows(
          engine_,
          [&](size_t, int32_t& owner, uint32_t count) {
            if (owner == FoldedGraph::kLeftOut) return;
            owner = count > 1 ? size_++ : kNoCluster;
            arcs += count > 1 ? count : 0;
          },
          folded_.owners[side], std::as_const(counts_[side])));
      folded_.nodes[side].end = size_;
    }
    TallVector<Node> nodes;
    TallVector<Arc> lists;
    {
      // Hold the workers' memory while the level's arrays are placed, and then
      // free it for sorting.
      WEFT_ASSIGN_OR_RETURN(
          const Reservation for_workers,
          Reserve(engine_, LevelWorkers::LeastBytes(size_), "the communities"));
      WEFT_ASSIGN_OR_RETURN(nodes, TallVector<Node>::Create(engine_, size_));
      WEFT_ASSIGN_OR_RETURN(lists, TallVector<Arc>::Create(engine_, arcs));
    }
    TallWriter<Node> node_writer(nodes);
    TallWriter<Arc> arc_writer(lists);
    for (const Side side : {rows, Other(rows)})
      WEFT_RETURN_IF_ERROR(AddSide(side, node_writer, arc_writer));
    WEFT_RETURN_IF_ERROR(node_writer.Finish());
    WEFT_RETURN_IF_ERROR(arc_writer.Finish());
    // Both ends of each edge have counted it.
    folded_.total_weight /= 2;
    WEFT_ASSIGN_OR_RETURN(
        folded_.graph, LevelGraph::Create(engine_, std::move(nodes),
                                          std::move(lists), cut_weight_ / 2));
    return std::move(folded_);
  }

 private:
  // An arc leads to a leaf if its head is kNoCluster, because the other side
  // has not been added yet, or is the vertex's own node, because the leaf has
  // been folded into it.
  absl::Status AddSide(Side side, TallWriter<Node>& nodes,
                       TallWriter<Arc>& lists) {
    WEFT_ASSIGN_OR_RETURN(
        const auto edges,
        GroupEdges(engine_, side, folded_.owners[Other(side)], reweigh_));
    TallReader<Arc> reader(edges);
    const auto add = [&](size_t, int32_t& owner, uint32_t count) {
      if (owner == FoldedGraph::kLeftOut) {
        while (count-- > 0) reader.Next();
        return;
      }
      if (count == 1) return FoldLeaf(reader.Next(), owner);
      Node node{};
      double degree = 0;
      double to_leaves = 0;
      while (count-- > 0) {
        const Arc arc = reader.Next();
        const bool is_leaf = arc.head == kNoCluster || arc.head == owner;
        degree += arc.weight;
        to_leaves += is_leaf ? arc.weight : 0;
        if (is_leaf) continue;
        lists.Append(arc);
        ++node.arcs;
      }
      node.volume[side] = static_cast<float>(degree);
      node.volume[Other(side)] = static_cast<float>(to_leaves);
      nodes.Append(node);
      folded_.total_weight += degree;
      cut_weight_ += degree - to_leaves;
    };
    WEFT_RETURN_IF_ERROR(ScanRows(engine_, add, folded_.owners[side],
                                  std::as_const(counts_[side])));
    return reader.status();
  }

  void FoldLeaf(Arc edge, int32_t& owner) {
    folded_.total_weight += edge.weight;
    owner = edge.head;
    if (owner != kNoCluster) return;
    owner = size_ + static_cast<int32_t>(folded_.pairs++);
    folded_.pair_products += double{edge.weight} * edge.weight;
  }

  Engine& engine_;
  const Reweigh reweigh_;
  PerSide<TallVector<uint32_t>> counts_;
  FoldedGraph folded_;
  int32_t size_ = 0;
  double cut_weight_ = 0;
};

}  // namespace

absl::StatusOr<uint64_t> CountNodes(const Store& store) {
  uint64_t nodes = 0;
  for (const Side side : kSides) {
    RecordReader records = store.Records(VerticesFile(side));
    for (size_t i = 0; i < store.vertices(side); ++i) {
      VertexRecord vertex{};
      WEFT_RETURN_IF_ERROR(records.Read(vertex));
      nodes += vertex.neighbours > 1 ? 1 : 0;
    }
  }
  return nodes;
}

absl::StatusOr<FoldedGraph> Fold(Engine& engine, const PerSide<Labels>& members,
                                 Weighting weighting) {
  if (engine.store().vertices() > INT32_MAX)
    return UsageError("a multilevel method takes up to %d vertices in all",
                      INT32_MAX);
  return Folder(engine, weighting).Run(members);
}

}  // namespace weft
