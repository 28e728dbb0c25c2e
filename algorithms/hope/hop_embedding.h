// The low-rank HOP vectors of Yang and Shi (2024).

#ifndef WEFT_ALGORITHMS_HOPE_HOP_EMBEDDING_H_
#define WEFT_ALGORITHMS_HOPE_HOP_EMBEDDING_H_

#include "algorithms/clustering.h"

namespace weft {

// The dimensions that `options` ask for, or as many as the graph can have.
size_t HopDimensions(const Store& store, const ClusterOptions& options);

// A row of length 1 for each vertex of `options.side`. Vertices labelled
// kNoCluster in `members` are left out of the graph, and get zeros. If given,
// `basis` gets the other side's vectors, of which a row is the normalised
// weighted sum.
absl::StatusOr<TallMatrix> HopEmbedding(Engine& engine,
                                        const ClusterOptions& options,
                                        const PerSide<Labels>& members,
                                        TallMatrix* basis = nullptr);

std::vector<Clustering::Parameter> HopParameters(const Store& store,
                                                 const ClusterOptions& options);

absl::Status CheckHopOptions(const ClusterOptions& options);

Demand HopEmbeddingDemand(const Store& store, const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_HOPE_HOP_EMBEDDING_H_
