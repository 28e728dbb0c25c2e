// Spectral Recursive Embedding (Zha et al. 2001): bisects both sides until
// there are k parts. The part with the largest second singular value is split
// next.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "nlohmann/json.hpp"

#include "algorithms/labels.h"
#include "algorithms/method.h"
#include "algorithms/sre/bisection.h"
#include "engine/checkpoints.h"
#include "engine/rows.h"
#include "engine/svd.h"

namespace weft {
namespace {

// A node of the tree of splits. A leaf has a cluster. Any other node has two
// children, side by side in the list of nodes, of which the root is the first.
struct TreeNode {
  int32_t cluster = 0;
  double singular_value = 0;
  size_t first_child = 0;
};

nlohmann::ordered_json Subtree(const std::vector<TreeNode>& tree, size_t index,
                               const Numbering& numbering) {
  const TreeNode& node = tree[index];
  if (node.cluster != kNoCluster) return {{"cluster", numbering(node.cluster)}};
  return {{"singular_value", node.singular_value},
          {"children", nlohmann::ordered_json::array(
                           {Subtree(tree, node.first_child, numbering),
                            Subtree(tree, node.first_child + 1, numbering)})}};
}

// A part that has not been split. Lists of them are in the order of the tree.
struct Leaf {
  int32_t part;
  size_t node;
  std::optional<Bisection> plan;
};

// A position is the leaf's place, plus a fraction that rises with the
// coordinate.
absl::StatusOr<TallVector<double>> Positions(
    Engine& engine, const std::vector<Leaf>& leaves, const Labels& labels,
    const TallVector<float>& coordinates) {
  std::vector<double> places(leaves.size());
  for (size_t place = 0; place < leaves.size(); ++place)
    places[leaves[place].part] = static_cast<double>(place);
  return MapToVector(
      engine,
      [&](int32_t label, float coordinate) {
        return label == kNoCluster
                   ? -1
                   : places[label] + 0.5 +
                         0.999 * std::atan(coordinate) / std::numbers::pi;
      },
      labels, coordinates);
}

absl::StatusOr<Clustering> Sre(Engine& engine, const ClusterOptions& options,
                               const PerSide<Labels>& members,
                               const Start& /*start*/) {
  Clustering result = {.k = options.k};
  WEFT_ASSIGN_OR_RETURN(const auto id_hashes, ColumnIdHashes(engine));
  std::vector<TreeNode> tree(1);
  PerSide<TallVector<float>> coordinates;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(result.labels[side],
                          CopyLabels(engine, members[side]));
    WEFT_ASSIGN_OR_RETURN(
        coordinates[side],
        TallVector<float>::Create(engine, engine.vertices(side)));
  }
  engine.BeginPhase(
      "bisect",
      (2 * options.k - 3) * BisectionDemand(engine.store(), options).passes);

  std::vector<Leaf> leaves = {{0, 0}};
  const auto split = [&](size_t) -> absl::StatusOr<bool> {
    if (leaves.size() == options.k) return false;
    WEFT_ASSIGN_OR_RETURN(
        const std::vector<uint64_t> sizes,
        ClusterSizes(engine, result.labels[options.side], leaves.size()));
    for (Leaf& leaf : leaves) {
      if (leaf.plan || sizes[leaf.part] < 2) continue;
      WEFT_ASSIGN_OR_RETURN(
          leaf.plan, PlanBisection(engine, options, id_hashes, result.labels,
                                   leaf.part, coordinates));
    }
    const auto chosen =
        std::ranges::max_element(leaves, {}, [](const Leaf& leaf) {
          return leaf.plan ? leaf.plan->singular_value : -1;
        });
    const Bisection bisection = *chosen->plan;
    const Leaf lower = {chosen->part, tree.size()};
    const Leaf upper = {static_cast<int32_t>(leaves.size()), lower.node + 1};
    for (const Side side : kSides) {
      WEFT_RETURN_IF_ERROR(MapRows(
          engine,
          [&](size_t, int32_t& label, float coordinate) {
            if (label == lower.part && coordinate >= bisection.cut[side])
              label = upper.part;
          },
          result.labels[side], std::as_const(coordinates[side])));
    }
    tree[chosen->node] = {kNoCluster, bisection.singular_value, lower.node};
    tree.insert(tree.end(), {{lower.part}, {upper.part}});
    *chosen = upper;
    leaves.insert(chosen, lower);
    return true;
  };
  WEFT_RETURN_IF_ERROR(
      Resumable(engine, split, leaves, tree, result.labels, coordinates));
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        auto positions,
        Positions(engine, leaves, result.labels[side], coordinates[side]));
    result.findings.table[side].push_back(
        {.name = "position", .values = std::move(positions), .decimals = 7});
  }
  result.findings.summarise = [tree](const Numbering& numbering,
                                     nlohmann::ordered_json& summary) {
    summary["tree"] = Subtree(tree, 0, numbering);
  };
  return result;
}

absl::StatusOr<Demand> SreDemand(const Store& store,
                                 const ClusterOptions& options) {
  Demand demand = BisectionDemand(store, options);
  demand.passes *= std::max<size_t>(2 * options.k, 3) - 3;
  return demand;
}

OptionList SreOptions() { return {&kCut, &kTrimmedWeight}; }

}  // namespace

extern const Method kSre = {.name = "sre",
                            .options = SreOptions,
                            .demand = SreDemand,
                            .run = Sre,
                            .table = "order"};

}  // namespace weft
