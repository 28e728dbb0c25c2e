// Operations on labellings that several methods need.

#ifndef WEFT_ALGORITHMS_LABELS_H_
#define WEFT_ALGORITHMS_LABELS_H_

#include <cstdint>
#include <vector>

#include "engine/pass.h"

namespace weft {

absl::StatusOr<Labels> CopyLabels(Engine& engine, const Labels& labels);

absl::StatusOr<std::vector<uint64_t>> ClusterSizes(Engine& engine,
                                                   const Labels& labels,
                                                   size_t k);

// Replaces each label c with `numbers[c]`.
absl::Status Renumber(Engine& engine, Labels& labels,
                      const std::vector<int32_t>& numbers);

// The numbers that make cluster 0 the largest, and so on down.
std::vector<int32_t> NumbersBySize(const std::vector<uint64_t>& sizes);

// For each vertex of the other side, the weight of its edges into each of the
// `k` clusters of `side`. One pass.
absl::StatusOr<TallMatrix> WeightsByCluster(Engine& engine, Side side,
                                            const Labels& labels, size_t k,
                                            const ScaledGraph& graph = {});

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LABELS_H_
