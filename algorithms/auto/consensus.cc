#include "algorithms/auto/consensus.h"

#include <algorithm>
#include <map>

#include "engine/starts.h"
#include "engine/tall/small_matrix.h"

namespace weft {
namespace {

using Eigen::Index;

constexpr size_t kConsensusIterations = 4;

// The points that every candidate labels alike are one row of H.
struct Group {
  std::vector<int32_t> columns;  // Where the row is not zero.
  double points = 0;
};

class StackedIndicators {
 public:
  StackedIndicators(const std::vector<Labelling>& candidates, Index k)
      : k_(k), sizes_(Vector::Zero(k * std::ssize(candidates))) {
    std::map<std::vector<int32_t>, size_t> numbers;
    std::vector<int32_t> columns(candidates.size());
    for (size_t point = 0; point < candidates.front().size(); ++point) {
      for (Index j = 0; j < std::ssize(candidates); ++j)
        ++sizes_[columns[j] =
                     static_cast<int32_t>(j * k) + candidates[j][point]];
      const auto [entry, is_new] = numbers.try_emplace(columns, groups_.size());
      if (is_new) groups_.push_back({columns});
      ++groups_[group_of_.emplace_back(entry->second)].points;
    }
  }

  // Returns a label for each group, and the objective.
  std::pair<Labelling, double> RoundFrom(Index candidate) const {
    Labelling labels;
    for (const Group& group : groups_)
      labels.push_back(static_cast<int32_t>(group.columns[candidate] % k_));
    for (size_t iteration = 0;; ++iteration) {
      const Matrix t = Overlaps(labels);
      Labelling next = iteration < kConsensusIterations ? Assign(t) : labels;
      if (next == labels || !FillsEveryCluster(next))
        return {std::move(labels), t.squaredNorm()};
      labels = std::move(next);
    }
  }

  Labelling ByPoint(const Labelling& by_group) const {
    Labelling labels;
    for (const size_t group : group_of_) labels.push_back(by_group[group]);
    return labels;
  }

 private:
  // transpose(C) H
  Matrix Overlaps(const Labelling& labels) const {
    Matrix counts = Matrix::Zero(k_, sizes_.size());
    Vector sizes = Vector::Zero(k_);
    for (size_t i = 0; i < groups_.size(); ++i) {
      sizes[labels[i]] += groups_[i].points;
      for (const Index column : groups_[i].columns)
        counts(labels[i], column) += groups_[i].points;
    }
    return sizes.array().rsqrt().matrix().asDiagonal() * counts *
           sizes_.array().rsqrt().matrix().asDiagonal();
  }

  // The largest entry in each row of H transpose(t).
  Labelling Assign(const Matrix& t) const {
    const Eigen::MatrixXf votes =
        (t * sizes_.array().rsqrt().matrix().asDiagonal()).cast<float>();
    Labelling labels(groups_.size());
    Eigen::VectorXf scores(k_);
    for (size_t i = 0; i < groups_.size(); ++i) {
      scores.setZero();
      for (const Index column : groups_[i].columns) scores += votes.col(column);
      scores.maxCoeff(&labels[i]);
    }
    return labels;
  }

  bool FillsEveryCluster(const Labelling& labels) const {
    std::vector<char> used(k_);
    for (const int32_t label : labels) used[label] = 1;
    return std::ranges::count(used, 0) == 0;
  }

  Index k_;
  Vector sizes_;
  std::vector<Group> groups_;
  std::vector<size_t> group_of_;
};

uint64_t OverlapBytes(uint64_t candidates, size_t k) {
  return 3 * candidates * k * k * sizeof(double);
}

}  // namespace

absl::StatusOr<Labelling> Consensus(Engine& engine,
                                    const std::vector<Labelling>& candidates,
                                    size_t k) {
  const StackedIndicators h(candidates, Index(k));
  // Only the objectives are kept, to save memory, so the best start is run
  // again. While it runs, a start holds two labellings.
  const Demand each = {.reserved_bytes =
                           OverlapBytes(candidates.size(), k) +
                           2 * candidates.front().size() * sizeof(int32_t)};
  std::vector<double> objectives(candidates.size());
  WEFT_RETURN_IF_ERROR(
      ForEachStart(engine, objectives.size(), each, [&](Engine&, size_t start) {
        objectives[start] = h.RoundFrom(Index(start)).second;
        return absl::OkStatus();
      }));
  return h.ByPoint(
      h.RoundFrom(std::ranges::max_element(objectives) - objectives.begin())
          .first);
}

uint64_t ConsensusBytes(uint64_t points, uint64_t candidates, size_t k) {
  // At worst each point is a Group of its own. Its labels then stand in the
  // candidates, in the Group and in the key of a map.
  constexpr uint64_t kMapAndHeapOverhead = 128;
  const uint64_t point =
      3 * candidates * sizeof(int32_t) + sizeof(Group) + kMapAndHeapOverhead;
  return points * point + OverlapBytes(candidates, k);
}

}  // namespace weft
