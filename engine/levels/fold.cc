#include "engine/levels/fold.h"

#include <algorithm>
#include <cmath>

#include "engine/levels/level_writer.h"
#include "engine/lists/edge_lists.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "io/parallel/own_lines.h"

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
      WEFT_RETURN_IF_ERROR(NumberSide(side, members[side], of_side.counts()));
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
  // The weight of some arcs, and the part of it that goes to leaves.
  struct Degree {
    double all = 0;
    double to_leaves = 0;
  };

  // What is left of a run of lists.
  struct alignas(kOwnLines) Folded {
    std::vector<Node> nodes;
    std::vector<float> pairs;  // The weights of the isolated edges.
    double weight = 0;
  };

  // A leaf's owner is kNoCluster until its side is added.
  absl::Status NumberSide(Side side, const Labels& members,
                          const TallVector<uint32_t>& counts) {
    constexpr int32_t kNode = INT32_MAX;
    Labels& owners = folded_.owners[side];
    WEFT_ASSIGN_OR_RETURN(owners, MapToVector(
                                      engine_,
                                      [](uint32_t count) {
                                        return count == 0
                                                   ? FoldedGraph::kLeftOut
                                               : count > 1 ? kNode
                                                           : kNoCluster;
                                      },
                                      counts));
    WEFT_RETURN_IF_ERROR(MapRows(
        engine_,
        [](size_t, int32_t& owner, int32_t member) {
          if (member == kNoCluster) owner = FoldedGraph::kLeftOut;
        },
        owners, members));
    WEFT_ASSIGN_OR_RETURN(const uint64_t arcs,
                          SumRows<uint64_t>(
                              engine_,
                              [](int32_t owner, uint32_t count) {
                                return owner == kNode ? count : 0;
                              },
                              std::as_const(owners), counts));
    WEFT_ASSIGN_OR_RETURN(const uint64_t nodes,
                          NumberInOrder(engine_, kNode, size_, owners));
    arcs_ += arcs;
    size_ += static_cast<int32_t>(nodes);
    return absl::OkStatus();
  }

  absl::Status AddSide(Side side, const EdgeLists& edges) {
    std::vector<Folded> runs(engine_.workspace().most_slots());
    Degree of_parts;
    const auto take = [&](const ArcLists& lists, size_t slot) {
      const Folded& run = runs[slot];
      writer_.Add(run.nodes, lists[lists.keys.begin].data());
      folded_.total_weight += run.weight;
      for (const double weight : run.pairs)
        folded_.pair_products += weight * weight;
      return absl::OkStatus();
    };
    WEFT_RETURN_IF_ERROR(
        edges.Visit(folded_.owners[Other(side)], reweigh_,
                    {runs.size(),
                     [&](const ArcLists& lists, size_t slot) {
                       return FoldRun(side, lists, runs[slot]);
                     },
                     take,
                     [&](const ArcLists& part, size_t /*slot*/) {
                       return AddPart(side, part, of_parts);
                     }}));
    // The leaves that still have no owner are those of isolated edges.
    WEFT_ASSIGN_OR_RETURN(
        const uint64_t pairs,
        NumberInOrder(engine_, kNoCluster, size_, folded_.owners[side]));
    folded_.pairs += pairs;
    return absl::OkStatus();
  }

  // Gives the leaves their owners, and leaves the nodes' arcs end to end.
  absl::Status FoldRun(Side side, const ArcLists& lists, Folded& run) {
    run.nodes.clear();
    run.pairs.clear();
    double weight = 0;
    bool is_sound = true;
    Arc* end = lists[lists.keys.begin].data();
    WEFT_RETURN_IF_ERROR(VisitRange(
        lists.keys,
        [&](size_t vertex, int32_t& owner) {
          const std::span<const Arc> arcs = lists[vertex];
          if (owner == FoldedGraph::kLeftOut) return;
          if (owner != kNoCluster) {
            Degree degree;
            const size_t kept = KeepArcs(owner, arcs, end, degree);
            end += kept;
            weight += degree.all;
            run.nodes.push_back(
                {static_cast<uint32_t>(kept), VolumeOf(side, degree)});
          } else if (arcs.size() == 1) {
            weight += arcs.front().weight;
            owner = arcs.front().head;
            if (owner == kNoCluster) run.pairs.push_back(arcs.front().weight);
          } else {
            is_sound = false;
          }
        },
        folded_.owners[side]));
    run.weight = weight;
    return is_sound ? absl::OkStatus() : MiscountedEdges();
  }

  absl::Status AddPart(Side side, const ArcLists& part, Degree& degree) {
    int32_t owner = kNoCluster;
    WEFT_RETURN_IF_ERROR(
        folded_.owners[side].Get(part.keys.begin, {&owner, 1}));
    if (owner == FoldedGraph::kLeftOut) return absl::OkStatus();
    const std::span<Arc> arcs = part[part.keys.begin];
    writer_.Add(arcs.first(KeepArcs(owner, arcs, arcs.data(), degree)));
    if (!part.is_last) return absl::OkStatus();
    folded_.total_weight += degree.all;
    writer_.EndNode(VolumeOf(side, std::exchange(degree, {})));
    return absl::OkStatus();
  }

  // Moves the arcs that lead to other nodes to `out`, and returns their count.
  // An arc leads to a leaf if its head is kNoCluster, because the other side
  // has not been added yet, or is the vertex's own node, because the leaf has
  // been folded into it.
  static size_t KeepArcs(int32_t node, std::span<const Arc> arcs, Arc* out,
                         Degree& degree) {
    size_t kept = 0;
    for (const Arc arc : arcs) {
      degree.all += arc.weight;
      if (arc.head == kNoCluster || arc.head == node) {
        degree.to_leaves += arc.weight;
      } else {
        out[kept++] = arc;
      }
    }
    return kept;
  }

  static PerSide<float> VolumeOf(Side side, Degree degree) {
    PerSide<float> volume;
    volume[side] = static_cast<float>(degree.all);
    volume[Other(side)] = static_cast<float>(degree.to_leaves);
    return volume;
  }

  Engine& engine_;
  const Reweigh reweigh_;
  FoldedGraph folded_;
  int32_t size_ = 0;
  uint64_t arcs_ = 0;
  LevelWriter writer_;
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
    WEFT_ASSIGN_OR_RETURN(const DegreeProfile* profile, store.Degrees(side));
    for (const auto& [edges, vertices] : profile->vertices)
      nodes += edges > 1 ? vertices : 0;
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
