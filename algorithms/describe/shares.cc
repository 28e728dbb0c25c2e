#include "algorithms/describe/shares.h"

#include <algorithm>

#include "engine/levels/fold.h"
#include "engine/lists/edge_lists.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// The weight over `expected`, shrunk where chance could have given it (James
// and Stein 1961).
double Excess(double weight, double expected, double edge_weight) {
  const double excess = weight - expected;
  return excess > 0 ? std::max(0.0, excess - expected * edge_weight / excess)
                    : 0;
}

// Whether two weights are within two standard errors.
bool AreClose(double a, double b, double edge_weight) {
  return (a - b) * (a - b) < 4 * (a + b) * edge_weight;
}

// Sets `parts` to the shares of a vertex that has so many `edges`, the largest
// first.
void FindShares(std::span<const Arc> sums, int32_t own, uint32_t edges,
                const Background& background, std::vector<Arc>& parts) {
  const double total = TotalWeight(sums);
  const double edge_weight = total / edges;
  parts.assign(1, {own, kWeightQuantum});
  float best = 0;
  for (const auto [cluster, weight] : sums) {
    if (cluster == kNoCluster || own == kNoCluster) continue;
    const double expected = cluster < std::ssize(background.shares)
                                ? total * background.shares[cluster]
                                : 0;
    const auto excess =
        static_cast<float>(Excess(weight, expected, edge_weight));
    if (excess == 0) continue;
    best = std::max(best, excess);
    (cluster == own ? parts[0] : parts.emplace_back()) = {cluster, excess};
  }
  // The method chose the label on better evidence, so it decides a close race.
  if (float& share = parts[0].weight;
      share > kWeightQuantum && AreClose(share, best, edge_weight))
    share = best;
  std::ranges::sort(parts, {}, [&](Arc part) {
    return std::tuple(-part.weight, part.head != own, part.head);
  });
  const double scale = own == kNoCluster ? 0 : 1 / TotalWeight(parts);
  for (Arc& part : parts) part.weight = static_cast<float>(part.weight * scale);
}

}  // namespace

absl::StatusOr<PerSide<Background>> Background::Of(
    Engine& engine, const PerSide<Labels>& labels, size_t count,
    double modularity) {
  PerSide<Background> seen_from;
  for (const Side side : kSides) {
    std::vector<double>& shares = seen_from[Other(side)].shares =
        std::vector<double>(count);
    WEFT_RETURN_IF_ERROR(AddDegreesByLabel(engine, side, labels[side], shares));
    for (double& share : shares)
      share /= engine.store().manifest().total_weight;
  }
  // With no background at all, the modularity would be this.
  double most = 1;
  for (size_t c = 0; c < count; ++c)
    most -= seen_from.left.shares[c] * seen_from.right.shares[c];
  const double scattered =
      most > 0 ? std::clamp(1 - modularity / most, 0.0, 1.0) : 0;
  for (const Side side : kSides) {
    for (double& share : seen_from[side].shares) share *= scattered;
  }
  return seen_from;
}

absl::StatusOr<TopShares> FindTopShares(Engine& engine, Side side,
                                        const PerSide<Labels>& labels, size_t k,
                                        const Background& background,
                                        Weighting weighting, size_t width) {
  engine.BeginPhase("shares", 1);
  TopShares top = {std::clamp<size_t>(k, 1, width)};
  WEFT_ASSIGN_OR_RETURN(
      top.shares,
      TallVector<Arc>::Create(engine, engine.vertices(side) * top.width));
  WEFT_ASSIGN_OR_RETURN(const EdgeLists lists, EdgeLists::Create(engine, side));
  const auto write = [&](const ArcLists& sums, size_t /*slot*/) {
    TallWriter<Arc> writer(
        top.shares, {sums.keys.begin * top.width, sums.keys.end * top.width});
    std::vector<Arc> shares;
    WEFT_RETURN_IF_ERROR(VisitRange(
        sums.keys,
        [&](size_t vertex, int32_t own, uint32_t edges) {
          FindShares(sums[vertex], own, edges, background, shares);
          shares.resize(top.width);
          for (const Arc share : shares) writer.Append(share);
        },
        labels[side], lists.counts()));
    return writer.Finish();
  };
  WEFT_RETURN_IF_ERROR(lists.VisitSums(
      labels[Other(side)], {k, ToLevelWeights(engine.store(), weighting)},
      {.prepare = write}));
  return top;
}

Demand TopSharesDemand(const Store& store, size_t k, size_t width) {
  return {.tall_bytes = TallVector<Arc>::BytesFor(store.vertices() * width),
          .passes = 1,
          .reserved_bytes = ListSummer::LeastBytes(k)};
}

}  // namespace weft
