#include "algorithms/points/kmeans.h"

#include <cmath>
#include <limits>

#include "algorithms/labels/labels.h"
#include "algorithms/points/alternate.h"
#include "algorithms/points/sample.h"
#include "engine/random.h"
#include "engine/tall/dense.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

using Eigen::Index;

constexpr size_t kIterations = 100;
// The sample has already brought the centres close.
constexpr size_t kFinalIterations = 20;

// What seeding knows of a point.
struct Reach {
  float squared_length;
  float squared_distance;  // To the nearest centre so far.
};

// Draws `count` points, with chances in proportion to their squared distance.
absl::StatusOr<Matrix> DrawCandidates(Engine& engine, const TallMatrix& points,
                                      const TallVector<Reach>& reaches,
                                      double total, Index count,
                                      Random& random) {
  std::vector<double> targets(count);
  for (double& target : targets) target = random.Uniform() * total;
  std::ranges::sort(targets);
  std::vector<size_t> rows;
  double sum = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t row, const Reach& reach) {
        for (sum += reach.squared_distance;
             rows.size() < targets.size() && targets[rows.size()] < sum;)
          rows.push_back(row);
      },
      reaches));
  rows.resize(count, points.rows() - 1);
  Matrix candidates(points.columns(), count);
  for (Index i = 0; i < count; ++i) {
    WEFT_ASSIGN_OR_RETURN(candidates.col(i), RowOf(points, rows[i]));
  }
  return candidates;
}

// Greedy k-means++ (Arthur and Vassilvitskii 2007): of a few candidates for
// each centre, the one that lowers the sum of squared distances most.
absl::StatusOr<Matrix> SeedCentres(Engine& engine, const TallMatrix& points,
                                   Index k, Random random) {
  WEFT_ASSIGN_OR_RETURN(
      auto reaches, MapToVector(
                        engine,
                        [](std::span<const float> x) {
                          return Reach{AsVector(x).squaredNorm(),
                                       std::numeric_limits<float>::infinity()};
                        },
                        points));
  const Index trials = 2 + static_cast<Index>(std::log(k));
  Matrix centres(points.columns(), k);
  WEFT_ASSIGN_OR_RETURN(Matrix candidates,
                        RowOf(points, random.Below(points.rows())));
  for (Index c = 0; c < k; ++c) {
    WEFT_ASSIGN_OR_RETURN(const TallMatrix products,
                          Times(engine, points, candidates));
    const Eigen::VectorXf lengths =
        candidates.colwise().squaredNorm().cast<float>();
    const auto distance = [&](const Reach& reach,
                              std::span<const float> product, Index i) {
      return std::clamp(reach.squared_length - 2 * product[i] + lengths[i],
                        0.0F, reach.squared_distance);
    };
    Vector totals = Vector::Zero(candidates.cols());
    WEFT_RETURN_IF_ERROR(ReduceRows(
        engine, Vector(totals),
        [&](Vector& part, const Reach& reach, std::span<const float> product) {
          for (Index i = 0; i < part.size(); ++i)
            part[i] += distance(reach, product, i);
        },
        [&](const Vector& part) { totals += part; }, std::as_const(reaches),
        products));
    Index best = 0;
    const double total = totals.minCoeff(&best);
    centres.col(c) = candidates.col(best);
    WEFT_RETURN_IF_ERROR(MapRows(
        engine,
        [&](size_t, Reach& reach, std::span<const float> product) {
          reach.squared_distance = distance(reach, product, best);
        },
        reaches, products));
    WEFT_ASSIGN_OR_RETURN(candidates, DrawCandidates(engine, points, reaches,
                                                     total, trials, random));
  }
  return centres;
}

absl::StatusOr<Assignment> BestStart(Engine& engine, const TallMatrix& points,
                                     const Labels& members,
                                     const KMeansOptions& options) {
  if (options.from != nullptr)
    return Tally(engine, points, *options.from, options.k);
  WEFT_ASSIGN_OR_RETURN(
      const TallMatrix sample,
      SampleRows(engine, points, members, SampleSize(options.k),
                 Random(options.seed)));
  WEFT_ASSIGN_OR_RETURN(Labels labels, Labels::Create(engine, sample.rows()));
  Assignment best;
  for (size_t start = 0; start < options.starts; ++start) {
    WEFT_ASSIGN_OR_RETURN(Matrix centres,
                          SeedCentres(engine, sample, Index(options.k),
                                      Random(options.seed, start + 1)));
    WEFT_ASSIGN_OR_RETURN(
        Assignment found,
        Alternate(engine, sample, NearestOf(std::move(centres)), NearestMean,
                  kIterations, labels));
    // The score is a constant minus half the sum of squared distances.
    if (start == 0 || found.score > best.score) best = std::move(found);
  }
  return best;
}

}  // namespace

absl::StatusOr<Labels> KMeans(Engine& engine, const TallMatrix& points,
                              const Labels& members,
                              const KMeansOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const Assignment best,
                        BestStart(engine, points, members, options));
  WEFT_ASSIGN_OR_RETURN(Labels labels, CopyLabels(engine, members));
  WEFT_RETURN_IF_ERROR(Alternate(engine, points, NearestMean(best), NearestMean,
                                 kFinalIterations, labels)
                           .status());
  return labels;
}

}  // namespace weft
