#include "algorithms/describe/shares.h"

#include <algorithm>

#include "engine/levels/fold.h"
#include "engine/lists/edge_lists.h"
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

}  // namespace

absl::StatusOr<PerSide<Background>> Background::Of(
    Engine& engine, const PerSide<Labels>& labels, size_t count,
    double modularity) {
  PerSide<Background> seen_from;
  for (const Side side : kSides) {
    std::vector<double>& shares = seen_from[Other(side)].shares =
        std::vector<double>(count);
    WEFT_RETURN_IF_ERROR(ScanVertices(
        engine, side,
        [&](size_t, const VertexRecord& vertex, int32_t label) {
          if (Range{0, count}.contains(label))
            shares[label] +=
                vertex.degree / engine.store().manifest().total_weight;
        },
        labels[side]));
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
  TallReader<int32_t> clusters(labels[side]);
  TallReader<uint32_t> counts(lists.counts());
  TallWriter<Arc> writer(top.shares);
  std::vector<Arc> parts;
  WEFT_RETURN_IF_ERROR(lists.VisitWholeSums(
      labels[Other(side)], k, ToLevelWeights(engine.store(), weighting),
      [&](size_t, std::span<const Arc> sums) {
        const int32_t own = clusters.Next();
        const double total = TotalWeight(sums);
        const double edge_weight = total / counts.Next();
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
          (cluster == own ? parts[0] : parts.emplace_back()) = {cluster,
                                                                excess};
        }
        // The method chose the label on better evidence, so it decides a close
        // race.
        if (float& share = parts[0].weight;
            share > kWeightQuantum && AreClose(share, best, edge_weight))
          share = best;
        std::ranges::sort(parts, {}, [&](Arc part) {
          return std::tuple(-part.weight, part.head != own, part.head);
        });
        const double scale = own == kNoCluster ? 0 : 1 / TotalWeight(parts);
        parts.resize(top.width);
        for (const auto [cluster, excess] : parts)
          writer.Append({cluster, static_cast<float>(excess * scale)});
      }));
  for (const absl::Status& status :
       {clusters.status(), counts.status(), writer.Finish()})
    WEFT_RETURN_IF_ERROR(status);
  return top;
}

Demand TopSharesDemand(const Store& store, size_t k, size_t width) {
  return {.tall_bytes = TallVector<Arc>::BytesFor(store.vertices() * width),
          .passes = 1,
          .reserved_bytes = ListSummer::LeastBytes(k)};
}

}  // namespace weft
