#include "algorithms/points/alternate.h"

#include <algorithm>

#include "engine/tall/best_few.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr uint64_t kPointsPerTolerableMove = 5000;

Matrix Means(const Assignment& assignment) {
  Matrix means = assignment.sums;
  for (Eigen::Index c = 0; c < means.cols(); ++c)
    means.col(c) /=
        static_cast<double>(std::max<uint64_t>(assignment.sizes[c], 1));
  return means;
}

// Returns how many clusters it filled.
absl::StatusOr<uint64_t> FillEmptyClusters(Engine& engine,
                                           const TallMatrix& points,
                                           Assignment& assignment,
                                           Labels& labels) {
  std::vector<uint64_t>& sizes = assignment.sizes;
  const uint64_t empty = std::ranges::count(sizes, 0);
  if (empty == 0) return 0;

  // Each cluster refuses at most its last point, so k candidates are enough.
  const Eigen::MatrixXf means = Means(assignment).cast<float>();
  BestFew<std::pair<size_t, int32_t>> farthest(1, sizes.size());
  WEFT_RETURN_IF_ERROR(MapRows(
      engine,
      [&](size_t row, std::span<const float> x, int32_t label) {
        if (label != kNoCluster)
          farthest.Offer(0, (AsVector(x) - means.col(label)).squaredNorm(), row,
                         {row, label});
      },
      points, std::as_const(labels)));

  for (const auto winners = farthest.Winners();
       const auto& [row, from] : winners.front()) {
    const auto to =
        static_cast<int32_t>(std::ranges::find(sizes, 0) - sizes.begin());
    if (to == std::ssize(sizes)) break;
    if (sizes[from] == 1) continue;
    WEFT_ASSIGN_OR_RETURN(assignment.sums.col(to), RowOf(points, row));
    assignment.sums.col(from) -= assignment.sums.col(to);
    --sizes[from];
    ++sizes[to];
    WEFT_RETURN_IF_ERROR(labels.Set(row, {&to, 1}));
  }
  return empty;
}

}  // namespace

absl::StatusOr<Assignment> Alternate(
    Engine& engine, const TallMatrix& points, Scoring first,
    const std::function<Scoring(const Assignment&)>& refit, size_t iterations,
    Labels& labels) {
  Scoring scoring = std::move(first);
  for (size_t iteration = 1;; ++iteration) {
    WEFT_ASSIGN_OR_RETURN(
        Assignment assignment,
        AssignPoints(engine, points, scoring.directions, scoring.bias, labels));
    WEFT_ASSIGN_OR_RETURN(
        const uint64_t filled,
        FillEmptyClusters(engine, points, assignment, labels));
    // A point that only left the cluster it was lent to has not really moved.
    const bool settled =
        iteration > 1 &&
        assignment.moved <=
            filled + assignment.points / kPointsPerTolerableMove &&
        (filled == 0 || iteration > 3);
    if (settled || iteration >= iterations) return assignment;
    scoring = refit(assignment);
  }
}

absl::StatusOr<Assignment> Tally(Engine& engine, const TallMatrix& points,
                                 const Labels& labels, size_t k) {
  Assignment tally = {
      Matrix::Zero(Eigen::Index(points.columns()), Eigen::Index(k)),
      std::vector<uint64_t>(k)};
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> point, int32_t label) {
        if (label == kNoCluster) return;
        tally.sums.col(label) += AsVector(point).cast<double>();
        ++tally.sizes[label];
      },
      points, labels));
  return tally;
}

// The nearest centre has the largest x . c - |c|^2 / 2.
Scoring NearestOf(Matrix centres) {
  Vector bias = -centres.colwise().squaredNorm() / 2;
  return {std::move(centres), std::move(bias)};
}

Scoring NearestMean(const Assignment& assignment) {
  return NearestOf(Means(assignment));
}

}  // namespace weft
