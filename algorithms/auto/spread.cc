#include "algorithms/auto/spread.h"

#include <algorithm>
#include <limits>
#include <optional>

#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kMostSpreadingSweeps = 64;

}  // namespace

absl::Status Spread(Multilevel& multilevel, const LevelGraph& graph, size_t k,
                    double resolution, Random random) {
  const std::span labels = multilevel.partition().group.first(graph.size());
  const std::span volumes = multilevel.partition().volumes.first(k);
  std::ranges::fill(volumes, 0);
  WEFT_RETURN_IF_ERROR(ScanRows(
      multilevel.workers().engine(),
      [&](size_t i, const Node& node) {
        if (labels[i] != kNoCluster) volumes[labels[i]] += Pack(node.volume);
      },
      graph.nodes()));

  const NullModel null(resolution, multilevel.folded().total_weight);
  const auto propose = [&](int32_t number, const Node& node,
                           const LevelReader::List& arcs, HeadSums& sums) {
    sums.Sum(arcs.size(), [&](auto add) {
      arcs.ForEach([&](Arc arc) {
        if (labels[arc.head] != kNoCluster) add(labels[arc.head], arc.weight);
      });
    });
    const NodeModel model = null.For(node.volume);
    std::optional<Proposal> best;
    double most = -std::numeric_limits<double>::infinity();
    sums.Take([&](int32_t cluster, double weight) {
      const double gain = weight - model.Expected(volumes[cluster]);
      if (gain <= most) return;
      most = gain;
      best = {.node = number, .target = cluster, .volume = node.volume};
    });
    return best;
  };
  size_t left = std::ranges::count(labels, kNoCluster);
  for (size_t sweep = 0; sweep < kMostSpreadingSweeps && left > 0; ++sweep) {
    const size_t before = left;
    WEFT_RETURN_IF_ERROR(multilevel.workers().Sweep(
        graph, Random(random.Bits()),
        [&](size_t node) { return labels[node] == kNoCluster; },
        Lookahead{kNothingAhead, kNothingAhead}, propose,
        [&](std::span<const Proposal> moves) {
          for (const Proposal& move : moves)
            volumes[labels[move.node] = move.target] += Pack(move.volume);
          left -= moves.size();
        }));
    if (left == before) break;
  }
  std::ranges::replace(labels, kNoCluster, static_cast<int32_t>(k - 1));
  return absl::OkStatus();
}

}  // namespace weft
