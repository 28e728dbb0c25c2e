// Operations on labellings that several methods need.

#ifndef WEFT_ALGORITHMS_LABELS_LABELS_H_
#define WEFT_ALGORITHMS_LABELS_LABELS_H_

#include <cstdint>
#include <vector>

#include "engine/lists/tally.h"
#include "engine/tall/small_matrix.h"

namespace weft {

// The sum of each vertex's weights.
absl::StatusOr<TallVector<double>> Degrees(Engine& engine, Side side);

// Every vertex of both sides in cluster 0.
absl::StatusOr<PerSide<Labels>> AllVertices(Engine& engine);

// kNoCluster for every vertex of `side`.
absl::StatusOr<Labels> Unlabelled(Engine& engine, Side side);

absl::StatusOr<Labels> CopyLabels(Engine& engine, const Labels& labels);

absl::StatusOr<std::vector<uint64_t>> ClusterSizes(Engine& engine,
                                                   const Labels& labels,
                                                   size_t k);

// Replaces each label c with `numbers[c]`.
absl::Status Renumber(Engine& engine, Labels& labels,
                      const std::vector<int32_t>& numbers);

// The numbers that make cluster 0 the largest, and so on down.
std::vector<int32_t> NumbersBySize(const std::vector<uint64_t>& sizes);

// The weight between each left cluster (row) and each right one (column), given
// what WeightsByCluster() found for `side` and the labels of the other side.
absl::StatusOr<Matrix> Flows(Engine& engine, Side side,
                             const TallMatrix& weights,
                             const Labels& other_labels, size_t k);

// `labels`, with kNoCluster for each vertex that has one edge.
absl::StatusOr<Labels> WithoutLeaves(Engine& engine, Side side,
                                     const Labels& labels);

// `labels`, with kNoCluster for those from `k` on.
absl::StatusOr<Labels> FirstClusters(Engine& engine, const Labels& labels,
                                     size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LABELS_LABELS_H_
