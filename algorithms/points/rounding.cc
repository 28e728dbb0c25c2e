#include "algorithms/points/rounding.h"

#include <cmath>

#include "algorithms/labels/labels.h"
#include "algorithms/points/alternate.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kRoundingIterations = 100;

// The paper starts from each row's largest entry, which depends on the
// arbitrary sign of each vector. A cluster shows as a vector's long tail, so
// that is made positive.
absl::StatusOr<Matrix> GreedyStart(Engine& engine, const TallMatrix& l,
                                   Eigen::Index k) {
  Vector skew = Vector::Zero(Eigen::Index(l.columns()));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, std::span<const float> row) {
        skew += AsVector(row).cast<double>().array().cube().matrix();
      },
      l));
  Matrix t = Matrix::Zero(skew.size(), k);
  for (Eigen::Index i = 0; i < std::min(k, skew.size()); ++i)
    t(i, i) = skew[i] < 0 ? -1 : 1;
  return t;
}

absl::StatusOr<Labels> RoundFrom(Engine& engine, const TallMatrix& l,
                                 Matrix start, Rounding rounding,
                                 Labels labels) {
  const Vector no_bias = Vector::Zero(start.cols());
  const auto refit = [&](const Assignment& clusters) {
    return Rotation(clusters, rounding);
  };
  WEFT_RETURN_IF_ERROR(Alternate(engine, l, {std::move(start), no_bias}, refit,
                                 kRoundingIterations, labels)
                           .status());
  return labels;
}

}  // namespace

// T = transpose(L) C, where C holds 1 / sqrt(size) for each member of a
// cluster.
Scoring Rotation(const Assignment& clusters, Rounding rounding) {
  Matrix t = clusters.sums;
  for (Eigen::Index c = 0; c < t.cols(); ++c)
    t.col(c) /= std::sqrt(static_cast<double>(clusters.sizes[c]));
  return {rounding == Rounding::kFnem ? NearestOrthogonal(t) : t,
          Vector::Zero(t.cols())};
}

absl::StatusOr<Labels> Round(Engine& engine, const TallMatrix& l,
                             const Labels& members, size_t k, Rounding rounding,
                             const Labels* from) {
  Matrix start;
  if (from == nullptr) {
    WEFT_ASSIGN_OR_RETURN(start, GreedyStart(engine, l, Eigen::Index(k)));
  } else {
    WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                          Tally(engine, l, *from, k));
    start = Rotation(clusters, rounding).directions;
  }
  WEFT_ASSIGN_OR_RETURN(Labels labels, CopyLabels(engine, members));
  return RoundFrom(engine, l, std::move(start), rounding, std::move(labels));
}

absl::StatusOr<Labels> RoundFromRandomRows(Engine& engine, const TallMatrix& l,
                                           size_t k, Random random) {
  Matrix start(l.columns(), k);
  for (auto column : start.colwise()) {
    WEFT_ASSIGN_OR_RETURN(column, RowOf(l, random.Below(l.rows())));
  }
  WEFT_ASSIGN_OR_RETURN(Labels labels, Labels::Create(engine, l.rows()));
  return RoundFrom(engine, l, std::move(start), Rounding::kSnem,
                   std::move(labels));
}

absl::StatusOr<Labels> RoundFromPivots(Engine& engine, const TallMatrix& l,
                                       size_t k) {
  WEFT_ASSIGN_OR_RETURN(auto distances,
                        MapToVector(
                            engine,
                            [](std::span<const float> row) {
                              return AsVector(row).squaredNorm();
                            },
                            l));
  Matrix pivots(l.columns(), k);
  Matrix basis = Matrix::Zero(pivots.rows(), pivots.cols());
  for (Eigen::Index c = 0; c < pivots.cols(); ++c) {
    std::pair<float, size_t> farthest;
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t row, float distance) {
          farthest = std::max(farthest, {distance, row});
        },
        std::as_const(distances)));
    WEFT_ASSIGN_OR_RETURN(pivots.col(c), RowOf(l, farthest.second));
    basis.col(c) = (pivots.col(c) - basis * (basis.transpose() * pivots.col(c)))
                       .normalized();
    const Eigen::VectorXf direction = basis.col(c).cast<float>();
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t, float& distance, std::span<const float> row) {
          const float along = AsVector(row).dot(direction);
          distance -= along * along;
        },
        distances, l));
  }
  WEFT_ASSIGN_OR_RETURN(Labels labels, Labels::Create(engine, l.rows()));
  return RoundFrom(engine, l, NearestOrthogonal(pivots), Rounding::kSnem,
                   std::move(labels));
}

}  // namespace weft
