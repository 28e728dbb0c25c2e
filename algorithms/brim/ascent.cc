#include "algorithms/brim/ascent.h"

#include <limits>
#include <numeric>
#include <set>

#include "algorithms/labels/labels.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

using Eigen::Index;

// A step that adds less than this share of the modularity ends the climb.
constexpr double kSettled = 2e-4;
// A smaller gain from merging two communities may be only rounding.
constexpr double kLeastMergeGain = 1e-9;

// What putting i's left vertices with j's right ones adds to the modularity.
Matrix Surplus(const Matrix& flows, double resolution) {
  return flows - resolution * flows.rowwise().sum() * flows.colwise().sum();
}

// The best disjoint pairs, up to `count`. Returns each community's new number.
std::vector<int32_t> PairOff(const Matrix& surplus, size_t count,
                             double least_gain) {
  constexpr double kTaken = -std::numeric_limits<double>::infinity();
  Matrix gains = surplus + surplus.transpose();
  gains.diagonal().setConstant(kTaken);
  std::vector<int32_t> numbers(surplus.rows());
  std::iota(numbers.begin(), numbers.end(), 0);
  const double best = gains.maxCoeff();
  // Weaker merges wait: they may look different after these.
  const double threshold = std::max(least_gain, best - std::abs(best) / 4);
  for (Index i = 0, j = 0; count > 0 && gains.maxCoeff(&i, &j) >= threshold;
       --count) {
    numbers[i] = static_cast<int32_t>(j);
    for (const Index used : {i, j}) {
      gains.row(used).setConstant(kTaken);
      gains.col(used).setConstant(kTaken);
    }
  }
  return numbers;
}

}  // namespace

absl::StatusOr<ModularityAscent> ModularityAscent::Create(Engine& engine,
                                                          double resolution) {
  ModularityAscent ascent(engine, resolution);
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(ascent.degrees_[side], Degrees(engine, side));
  }
  return ascent;
}

absl::StatusOr<Communities> ModularityAscent::Brim(Side side, Labels labels,
                                                   size_t k) const {
  Communities communities;
  communities.labels[side] = std::move(labels);
  const auto climb = [&](size_t step) -> absl::StatusOr<bool> {
    const double before = communities.modularity;
    WEFT_RETURN_IF_ERROR(
        Step(step % 2 == 0 ? side : Other(side), k, communities));
    return communities.modularity - before > kSettled * std::abs(before) &&
           step + 1 < kMostBrimSteps;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine_, climb, communities));
  WEFT_RETURN_IF_ERROR(DropEmpty(communities));
  return communities;
}

absl::StatusOr<Communities> ModularityAscent::Merge(Communities communities,
                                                    size_t fewest,
                                                    size_t most) const {
  while (communities.count() > fewest) {
    const size_t k = communities.count();
    const Matrix surplus = Surplus(communities.flows, resolution_);
    const std::vector<int32_t> numbers =
        k > most ? PairOff(surplus, k - most, -1)
                 : PairOff(surplus, k - fewest, kLeastMergeGain);
    // A merged pair shares a number.
    if (std::set(numbers.begin(), numbers.end()).size() == k) break;
    WEFT_RETURN_IF_ERROR(Renumber(engine_, communities.labels.left, numbers));
    WEFT_ASSIGN_OR_RETURN(
        communities, Brim(Side::kLeft, std::move(communities.labels.left), k));
  }
  return communities;
}

absl::StatusOr<Communities> ModularityAscent::MergeAndClimb(Side side,
                                                            Labels labels,
                                                            size_t k) const {
  Communities communities;
  communities.labels[side] = std::move(labels);
  const auto climb = [&](size_t step) -> absl::StatusOr<bool> {
    const double before = communities.modularity;
    WEFT_RETURN_IF_ERROR(Step(step % 2 == 0 ? side : Other(side),
                              step == 0 ? k : communities.count(),
                              communities));
    WEFT_RETURN_IF_ERROR(MergeWhileItGains(communities));
    return (step == 0 ||
            communities.modularity - before > kSettled * std::abs(before)) &&
           step + 1 < kMostBrimSteps;
  };
  WEFT_RETURN_IF_ERROR(Resumable(engine_, climb, communities));
  return communities;
}

absl::Status ModularityAscent::MergeWhileItGains(
    Communities& communities) const {
  Matrix& flows = communities.flows;
  std::vector<int32_t> numbers(flows.rows());
  std::iota(numbers.begin(), numbers.end(), 0);
  while (true) {
    const Matrix surplus = Surplus(flows, resolution_);
    Matrix gains = surplus + surplus.transpose();
    gains.diagonal().setZero();
    Index from = 0;
    Index to = 0;
    if (gains.maxCoeff(&from, &to) <= kLeastMergeGain) break;
    flows.row(to) += flows.row(from);
    flows.row(from).setZero();
    flows.col(to) += flows.col(from);
    flows.col(from).setZero();
    std::ranges::replace(numbers, static_cast<int32_t>(from),
                         static_cast<int32_t>(to));
  }
  communities.modularity = Surplus(flows, resolution_).trace();
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(Renumber(engine_, communities.labels[side], numbers));
  return DropEmpty(communities);
}

absl::Status ModularityAscent::Step(Side from, size_t k,
                                    Communities& communities) const {
  const Side to = Other(from);
  const double total = engine_.store().manifest().total_weight;
  WEFT_ASSIGN_OR_RETURN(
      const TallMatrix weights,
      WeightsByCluster(engine_, from, communities.labels[from], k));
  WEFT_ASSIGN_OR_RETURN(const Vector volumes, ColumnSums(engine_, weights));
  const Vector shares = resolution_ * volumes / total;
  WEFT_ASSIGN_OR_RETURN(
      communities.labels[to],
      MapToVector(
          engine_,
          [&](std::span<const float> row, double degree) {
            int32_t best = kNoCluster;
            double largest = 0;
            for (Index c = 0; c < shares.size(); ++c) {
              const double gain = row[c] - degree * shares[c];
              if (row[c] == 0 || (best != kNoCluster && gain <= largest))
                continue;
              best = static_cast<int32_t>(c);
              largest = gain;
            }
            return best;
          },
          weights, degrees_[to]));
  WEFT_ASSIGN_OR_RETURN(communities.flows, Flows(engine_, from, weights,
                                                 communities.labels[to], k));
  communities.flows /= total;
  communities.modularity = Surplus(communities.flows, resolution_).trace();
  return absl::OkStatus();
}

absl::Status ModularityAscent::DropEmpty(Communities& communities) const {
  const Vector volumes = communities.flows.rowwise().sum() +
                         communities.flows.colwise().sum().transpose();
  std::vector<Index> kept;
  std::vector<int32_t> numbers;
  for (Index c = 0; c < volumes.size(); ++c) {
    numbers.push_back(volumes[c] > 0 ? static_cast<int32_t>(kept.size())
                                     : kNoCluster);
    if (volumes[c] > 0) kept.push_back(c);
  }
  communities.flows = Matrix(communities.flows(kept, kept));
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(Renumber(engine_, communities.labels[side], numbers));
  return absl::OkStatus();
}

}  // namespace weft
