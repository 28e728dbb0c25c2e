#include "algorithms/labels/labels.h"

#include <algorithm>
#include <numeric>

#include "engine/tall/dense.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"

namespace weft {

absl::StatusOr<TallVector<double>> Degrees(Engine& engine, Side side) {
  return MapVertices(engine, side,
                     [](const VertexRecord& vertex) { return vertex.degree; });
}

absl::StatusOr<PerSide<Labels>> AllVertices(Engine& engine) {
  PerSide<Labels> all;
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(all[side],
                          Labels::Create(engine, engine.vertices(side)));
  }
  return all;
}

absl::StatusOr<Labels> Unlabelled(Engine& engine, Side side) {
  WEFT_ASSIGN_OR_RETURN(Labels labels,
                        Labels::Create(engine, engine.vertices(side)));
  WEFT_RETURN_IF_ERROR(MapRows(
      engine, [](size_t, int32_t& label) { label = kNoCluster; }, labels));
  return labels;
}

absl::StatusOr<Labels> CopyLabels(Engine& engine, const Labels& labels) {
  return MapToVector(
      engine, [](int32_t label) { return label; }, labels);
}

absl::StatusOr<std::vector<uint64_t>> ClusterSizes(Engine& engine,
                                                   const Labels& labels,
                                                   size_t k) {
  std::vector<uint64_t> sizes(k);
  WEFT_RETURN_IF_ERROR(
      SumByLabel(engine, labels, std::span(sizes), [] { return 1; }));
  return sizes;
}

absl::Status Renumber(Engine& engine, Labels& labels,
                      const std::vector<int32_t>& numbers) {
  return MapRows(
      engine,
      [&](size_t, int32_t& label) {
        if (label != kNoCluster) label = numbers[label];
      },
      labels);
}

std::vector<int32_t> NumbersBySize(const std::vector<uint64_t>& sizes) {
  std::vector<size_t> order(sizes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(
      order, [&](size_t a, size_t b) { return sizes[a] > sizes[b]; });
  std::vector<int32_t> numbers(sizes.size());
  for (size_t i = 0; i < order.size(); ++i)
    numbers[order[i]] = static_cast<int32_t>(i);
  return numbers;
}

absl::StatusOr<Matrix> Flows(Engine& engine, Side side,
                             const TallMatrix& weights,
                             const Labels& other_labels, size_t k) {
  Matrix flows = Matrix::Zero(Eigen::Index(k), Eigen::Index(k));
  // Beyond a few clusters, a part would be larger than its rows.
  constexpr size_t kMostInParallel = 128;
  const auto add = [](Matrix& sums, std::span<const float> row, int32_t label) {
    if (label != kNoCluster) sums.col(label) += AsVector(row).cast<double>();
  };
  WEFT_RETURN_IF_ERROR(k <= kMostInParallel
                           ? ReduceRows(
                                 engine, Matrix(flows), add,
                                 [&](const Matrix& sums) { flows += sums; },
                                 weights, other_labels)
                           : ScanRows(
                                 engine,
                                 [&](size_t, std::span<const float> row,
                                     int32_t label) { add(flows, row, label); },
                                 weights, other_labels));
  if (side == Side::kRight) flows.transposeInPlace();
  return flows;
}

absl::StatusOr<Labels> WithoutLeaves(Engine& engine, Side side,
                                     const Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const auto counts, NeighbourCounts(engine, side));
  return MapToVector(
      engine,
      [](int32_t label, uint32_t edges) {
        return edges > 1 ? label : kNoCluster;
      },
      labels, counts);
}

absl::StatusOr<Labels> FirstClusters(Engine& engine, const Labels& labels,
                                     size_t k) {
  return MapToVector(
      engine,
      [k](int32_t label) {
        return std::cmp_less(label, k) ? label : kNoCluster;
      },
      labels);
}

}  // namespace weft
