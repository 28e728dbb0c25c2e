// Spectral Recursive Embedding (Zha et al. 2001): bisects both sides until
// there are k parts.

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <utility>

#include "nlohmann/json.hpp"

#include "algorithms/labels/labels.h"
#include "algorithms/run/method.h"
#include "algorithms/spectral/degree_scales.h"
#include "algorithms/sre/bisection.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/spectral/svd.h"
#include "engine/tall/id_hashes.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr Option<std::string> kSplit(
    {.name = "split",
     .help = "What decides which part is split next",
     .placeholder = "RULE",
     .fallback = "gain",
     .choices = [] {
       return Words{"gain", "singular-value"};
     }});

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
  // The modularity of the plan, times the vertices of the clustered side.
  double gain = 0;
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

// Plans the splits of the leaves that have no plan yet.
absl::Status PlanLeaves(Engine& engine, const ClusterOptions& options,
                        const TallVector<uint32_t>& id_hashes,
                        const PerSide<Labels>& labels,
                        std::vector<Leaf>& leaves, Placement& placement) {
  WEFT_ASSIGN_OR_RETURN(
      const std::vector<uint64_t> sizes,
      ClusterSizes(engine, labels[options.side], leaves.size()));
  std::vector<int32_t> places(leaves.size(), kNoCluster);
  size_t count = 0;
  for (const Leaf& leaf : leaves) {
    if (!leaf.plan && sizes[leaf.part] > 1)
      places[leaf.part] = static_cast<int32_t>(count++);
  }
  if (count == 0) return absl::OkStatus();
  PerSide<Labels> parts;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(parts[side], CopyLabels(engine, labels[side]));
    WEFT_RETURN_IF_ERROR(Renumber(engine, parts[side], places));
  }
  WEFT_ASSIGN_OR_RETURN(
      const std::vector<Bisection> plans,
      PlanBisections(engine, options, id_hashes, parts, count, placement));
  for (Leaf& leaf : leaves) {
    if (places[leaf.part] == kNoCluster) continue;
    const Bisection& plan = leaf.plan.emplace(plans[places[leaf.part]]);
    leaf.gain =
        std::max(plan.modularity, 0.0) * static_cast<double>(sizes[leaf.part]);
  }
  return absl::OkStatus();
}

// For each part that is split now, the number of its upper half. The others
// have kNoCluster.
//
// Splits that gain at least half as much as the best are made with it, so that
// their halves share the next passes. A half may offer a better split than any
// now, so one round makes at most half of the splits that remain.
std::vector<int32_t> ChooseSplits(const ClusterOptions& options,
                                  const std::vector<Leaf>& leaves) {
  const bool by_gain = options[kSplit] == "gain";
  std::vector<std::pair<double, int32_t>> ranked;
  for (const Leaf& leaf : leaves) {
    if (leaf.plan)
      ranked.emplace_back(by_gain ? leaf.gain : leaf.plan->singular_value,
                          leaf.part);
  }
  std::ranges::sort(ranked, std::greater<>());
  const size_t most =
      by_gain ? std::min<size_t>(CeilDiv(options.k - leaves.size(), 2),
                                 kMostPartsAtOnce / 2)
              : 1;
  std::vector<int32_t> uppers(leaves.size(), kNoCluster);
  for (size_t i = 0; i < std::min(most, ranked.size()) &&
                     ranked[i].first >= ranked.front().first / 2;
       ++i)
    uppers[ranked[i].second] = static_cast<int32_t>(leaves.size() + i);
  return uppers;
}

// Replaces each leaf that has one of the `uppers` by its two halves.
void Grow(const std::vector<int32_t>& uppers, std::vector<Leaf>& leaves,
          std::vector<TreeNode>& tree) {
  for (const Leaf& leaf : std::exchange(leaves, {})) {
    if (!leaf.plan || uppers[leaf.part] == kNoCluster) {
      leaves.push_back(leaf);
      continue;
    }
    tree[leaf.node] = {kNoCluster, leaf.plan->singular_value, tree.size()};
    for (const int32_t part : {leaf.part, uppers[leaf.part]}) {
      leaves.push_back({part, tree.size()});
      tree.push_back({part});
    }
  }
}

absl::StatusOr<Clustering> Sre(Engine& engine, const ClusterOptions& options,
                               const PerSide<Labels>& members,
                               const Start& /*start*/) {
  WEFT_ASSIGN_OR_RETURN(
      const Reservation for_parts,
      Reserve(engine, BisectionDemand(engine.store(), options).reserved_bytes,
              "this job"));
  Clustering result = {.k = options.k};
  WEFT_ASSIGN_OR_RETURN(const auto id_hashes,
                        IdHashes(engine, engine.store().column_side()));
  Placement placement;
  for (const Side side : kSides) {
    const size_t vertices = engine.vertices(side);
    WEFT_ASSIGN_OR_RETURN(result.labels[side],
                          CopyLabels(engine, members[side]));
    WEFT_ASSIGN_OR_RETURN(placement.coordinates[side],
                          TallVector<float>::Create(engine, vertices));
    WEFT_ASSIGN_OR_RETURN(placement.halves[side],
                          Labels::Create(engine, vertices));
  }
  engine.BeginPhase("bisect");

  std::vector<TreeNode> tree(1);
  std::vector<Leaf> leaves = {{0, 0}};
  const auto split = [&](size_t) -> absl::StatusOr<bool> {
    if (leaves.size() == options.k) return false;
    WEFT_RETURN_IF_ERROR(PlanLeaves(engine, options, id_hashes, result.labels,
                                    leaves, placement));
    const std::vector<int32_t> uppers = ChooseSplits(options, leaves);
    for (const Side side : kSides) {
      WEFT_RETURN_IF_ERROR(MapRows(
          engine,
          [&](size_t, int32_t& label, int32_t half) {
            if (half == 1 && uppers[label] != kNoCluster) label = uppers[label];
          },
          result.labels[side], std::as_const(placement.halves[side])));
    }
    Grow(uppers, leaves, tree);
    return true;
  };
  WEFT_RETURN_IF_ERROR(
      Resumable(engine, split, leaves, tree, result.labels, placement));
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(auto positions,
                          Positions(engine, leaves, result.labels[side],
                                    placement.coordinates[side]));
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
  demand.passes *= options.k - 1;
  return demand;
}

OptionList SreOptions() {
  return {&kSplit, &kCut, &kRefineCuts, &kTrimmedWeight, &kRegularize};
}

}  // namespace

extern const Method kSre = {.name = "sre",
                            .options = SreOptions,
                            .demand = SreDemand,
                            .run = Sre,
                            .table = "order"};

}  // namespace weft
