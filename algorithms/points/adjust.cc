#include "algorithms/points/adjust.h"

#include <utility>

#include "algorithms/labels/labels.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {

absl::StatusOr<Labels> AdjustClusters(
    Engine& engine, const TallMatrix& points, const Labels& members,
    const Start& start,
    const std::function<Scoring(const Assignment&)>& refit) {
  // A point moves only if it gains this share of the best score's lead over the
  // mean score.
  constexpr double kLeastGain = 0.2;
  if (start.is_unchanged()) return CopyLabels(engine, start.labels);
  WEFT_ASSIGN_OR_RETURN(const Assignment earlier,
                        Tally(engine, points, start.labels, start.k));
  const Scoring scoring = refit(earlier);
  WEFT_ASSIGN_OR_RETURN(Labels labels, CopyLabels(engine, members));
  WEFT_RETURN_IF_ERROR(
      Alternate(engine, points, scoring, refit, /*iterations=*/1, labels)
          .status());
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t, std::span<const float> point, int32_t own, int32_t& best) {
        if (own == best || own == kNoCluster) return;
        const Vector scores =
            scoring.directions.transpose() * AsVector(point).cast<double>() +
            scoring.bias;
        if (scores[best] - scores[own] <=
            kLeastGain * (scores[best] - scores.mean()))
          best = own;
      },
      points, start.labels, labels));
  return labels;
}

}  // namespace weft
