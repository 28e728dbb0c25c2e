#include "engine/levels/fold.h"

#include <algorithm>
#include <cmath>

#include "engine/levels/level_writer.h"
#include "engine/lists/edge_lists.h"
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

// Appends the nodes of one side after another.
class Folder {
 public:
  Folder(Engine& engine, Weighting weighting)
      : engine_(engine), reweigh_(ToLevelWeights(engine.store(), weighting)) {}

  absl::StatusOr<FoldedGraph> Run(const PerSide<Labels>& members) {
    const Side rows = engine_.store().row_side();
    std::vector<EdgeLists> lists;
    for (const Side side : {rows, Other(rows)}) {
      WEFT_ASSIGN_OR_RETURN(EdgeLists of_side,
                            EdgeLists::Create(engine_, side));
      WEFT_RETURN_IF_ERROR(NumberNodes(side, members[side], of_side.counts()));
      lists.push_back(std::move(of_side));
    }
    WEFT_ASSIGN_OR_RETURN(writer_, LevelWriter::Create(engine_, size_, arcs_));
    for (const Side side : {rows, Other(rows)}) {
      WEFT_RETURN_IF_ERROR(AddSide(side, lists.front()));
      lists.erase(lists.begin());
    }
    // Both ends of each edge have counted it.
    folded_.total_weight /= 2;
    WEFT_ASSIGN_OR_RETURN(folded_.graph, writer_.Finish());
    return std::move(folded_);
  }

 private:
  // A leaf's owner is kNoCluster until its side is added.
  absl::Status NumberNodes(Side side, const Labels& members,
                           const TallVector<uint32_t>& counts) {
    Labels& owners = folded_.owners[side];
    WEFT_ASSIGN_OR_RETURN(owners, Labels::Create(engine_, counts.rows()));
    TallReader<int32_t> member(members);
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine_,
        [&](size_t, int32_t& owner, uint32_t count) {
          owner =
              (members.rows() > 0 && member.Next() == kNoCluster) || count == 0
                  ? FoldedGraph::kLeftOut
              : count > 1 ? size_++
                          : kNoCluster;
          arcs_ += owner >= 0 ? count : 0;
        },
        owners, counts));
    return member.status();
  }

  absl::Status AddSide(Side side, const EdgeLists& edges) {
    TallReader<int32_t> before(folded_.owners[side]);
    TallWriter<int32_t> after(folded_.owners[side]);
    int32_t owner = kNoCluster;
    bool is_new = true;
    const auto add = [&](const ArcLists& lists) {
      for (size_t vertex = lists.keys.begin; vertex < lists.keys.end;
           ++vertex) {
        if (std::exchange(is_new, lists.is_last)) owner = before.Next();
        if (owner == kNoCluster) {
          if (lists[vertex].size() != 1) return MiscountedEdges();
          after.Append(FoldLeaf(lists[vertex].front()));
          continue;
        }
        if (owner != FoldedGraph::kLeftOut)
          AddArcs(side, owner, lists[vertex], lists.is_last);
        if (lists.is_last) after.Append(owner);
      }
      return before.status();
    };
    WEFT_RETURN_IF_ERROR(
        edges.Visit(folded_.owners[Other(side)], reweigh_, {.take = add}));
    return after.Finish();
  }

  // An arc leads to a leaf if its head is kNoCluster, because the other side
  // has not been added yet, or is the vertex's own node, because the leaf has
  // been folded into it.
  void AddArcs(Side side, int32_t node, std::span<const Arc> arcs,
               bool is_last) {
    double degree = degree_;
    for (const Arc arc : arcs) {
      degree += arc.weight;
      if (arc.head == kNoCluster || arc.head == node) {
        to_leaves_ += arc.weight;
      } else {
        writer_.Add(arc);
      }
    }
    degree_ = is_last ? 0 : degree;
    if (!is_last) return;
    PerSide<float> volume;
    volume[side] = static_cast<float>(degree);
    volume[Other(side)] = static_cast<float>(std::exchange(to_leaves_, 0));
    writer_.EndNode(volume);
    folded_.total_weight += degree;
  }

  // Returns the leaf's owner.
  int32_t FoldLeaf(Arc edge) {
    folded_.total_weight += edge.weight;
    if (edge.head != kNoCluster) return edge.head;
    folded_.pair_products += double{edge.weight} * edge.weight;
    return size_ + static_cast<int32_t>(folded_.pairs++);
  }

  Engine& engine_;
  const Reweigh reweigh_;
  FoldedGraph folded_;
  int32_t size_ = 0;
  uint64_t arcs_ = 0;
  LevelWriter writer_;
  // Of the current node, so far.
  double degree_ = 0;
  double to_leaves_ = 0;
};

}  // namespace

double LevelScale(const Store& store, Weighting weighting) {
  // A power of two, so that whole weights stay exact.
  return std::exp2(std::floor(
      std::log2(kLevelWeight / MostWeight(store.manifest(), weighting))));
}

Reweigh ToLevelWeights(const Store& store, Weighting weighting) {
  const auto round = [in_quanta = LevelScale(store, weighting) /
                                  kWeightQuantum](std::span<float> weights) {
    for (float& weight : weights) {
      // NOLINTNEXTLINE(bugprone-incorrect-roundings): weights are positive.
      const auto quanta = static_cast<int64_t>(weight * in_quanta + 0.5);
      weight =
          static_cast<float>(std::max<int64_t>(quanta, 1)) * kWeightQuantum;
    }
  };
  return Composed(ReweighBy(weighting), round);
}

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
