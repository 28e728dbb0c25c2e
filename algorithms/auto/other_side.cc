#include "algorithms/auto/other_side.h"

#include <algorithm>
#include <numeric>

#include "algorithms/labels/labels.h"

namespace weft {
namespace {

// The share of its weight that a vertex must gain to leave its earlier cluster.
constexpr double kStayingBonus = 0.25;

}  // namespace

absl::StatusOr<Labels> LabelOtherSide(Engine& engine,
                                      const ClusterOptions& options,
                                      const Labels& labels,
                                      const Start& start) {
  if (start.is_unchanged()) return CopyLabels(engine, start.opposite);
  WEFT_ASSIGN_OR_RETURN(const Weighting weighting, Damped(engine));
  WEFT_ASSIGN_OR_RETURN(const auto tally, NeighbourLabels::Tally(
                                              engine, options.side, labels,
                                              options.k, ReweighBy(weighting)));
  WEFT_ASSIGN_OR_RETURN(const std::vector<double> volumes,
                        tally.Volumes(engine));
  const double total = std::reduce(volumes.begin(), volumes.end());
  const double bonus = start.has_little_drift() ? kStayingBonus : 0;
  WEFT_ASSIGN_OR_RETURN(
      Labels followers,
      start.has_little_drift()
          ? CopyLabels(engine, start.opposite)
          : Labels::Create(engine, engine.vertices(Other(options.side))));
  WEFT_RETURN_IF_ERROR(tally.Map(
      engine,
      [&](std::span<const Arc> weights, int32_t& label) {
        const double degree = TotalWeight(weights);
        const auto best = std::ranges::max_element(weights, {}, [&](Arc arc) {
          return (arc.head == label ? bonus : 0) + arc.weight / degree -
                 volumes[arc.head] / total;
        });
        label = weights.empty() ? kNoCluster : best->head;
      },
      followers));
  return followers;
}

}  // namespace weft
