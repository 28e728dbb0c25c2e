// Spectral Recursive Embedding (Zha et al. 2001): bisects both sides until
// there are k parts. The part with the largest second singular value is split
// next.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "algorithms/labels.h"
#include "algorithms/methods.h"
#include "algorithms/sre/bisection.h"
#include "engine/checkpoints.h"
#include "engine/rows.h"

namespace weft {
namespace {

// The parts in the order of the tree's leaves.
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
  Clustering result = {
      .k = options.k, .parameters = {{"cut", options.cut}}, .tree = {{}}};
  if (options.max_weight)
    result.parameters.emplace_back("max_weight", *options.max_weight);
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
          leaf.plan, PlanBisection(engine, options, result.labels, leaf.part,
                                   coordinates));
    }
    const auto chosen =
        std::ranges::max_element(leaves, {}, [](const Leaf& leaf) {
          return leaf.plan ? leaf.plan->singular_value : -1;
        });
    const Bisection bisection = *chosen->plan;
    const Leaf lower = {chosen->part, result.tree.size()};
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
    result.tree[chosen->node] = {kNoCluster, bisection.singular_value,
                                 lower.node};
    result.tree.insert(result.tree.end(), {{lower.part}, {upper.part}});
    *chosen = upper;
    leaves.insert(chosen, lower);
    return true;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine, split, leaves, result.tree,
                                 result.labels, coordinates));
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(
        result.positions[side],
        Positions(engine, leaves, result.labels[side], coordinates[side]));
  }
  return result;
}

Demand SreDemand(const Store& store, const ClusterOptions& options) {
  Demand demand = BisectionDemand(store, options);
  demand.passes *= std::max<size_t>(2 * options.k, 3) - 3;
  return demand;
}

absl::Status Check(const ClusterOptions& options) {
  if (options.cut != "zero" && options.cut != "ncut")
    return UsageError("--cut is zero or ncut");
  return options.max_weight && !(*options.max_weight > 0)
             ? UsageError("--max-weight must be above 0")
             : absl::OkStatus();
}

}  // namespace

const Method kSre = {"sre", SreDemand, Sre, Check};

}  // namespace weft
