// The low-rank HOP vectors of Yang and Shi (2024).

#ifndef WEFT_ALGORITHMS_HOPE_HOP_EMBEDDING_H_
#define WEFT_ALGORITHMS_HOPE_HOP_EMBEDDING_H_

#include <span>

#include "absl/functional/function_ref.h"

#include "algorithms/run/cluster_options.h"
#include "algorithms/run/clustering.h"
#include "algorithms/spectral/degree_scales.h"

namespace weft {

inline constexpr Option<double> kAlpha({.name = "alpha",
                                        .help = "The decay of the random walks",
                                        .fallback = "0.3",
                                        .range = {.at_least = 0, .under = 1}});
inline constexpr Optional<uint64_t> kBeta(
    {.name = "beta",
     .help = "The dimensions of the embedding",
     .otherwise = "5 k; for auto, k + min(2 k, 64)",
     .zero_is_unset = true});

// The summary's name for the dimensions that were used.
inline constexpr const char* kDimensionsName = "dimensions";

inline OptionList HopOptions() { return {&kAlpha, &kBeta, &kRegularize}; }

// The dimensions that `options` ask for, or as many as the graph can have.
size_t HopDimensions(const Store& store, const ClusterOptions& options);

// The weight of each singular vector: (1 - alpha) / (1 - alpha sigma^2).
Vector HopDecay(const Vector& singular_values, const ClusterOptions& options);

// A row of length 1 for each vertex of `options.side`. Vertices labelled
// kNoCluster in `members` are left out of the graph, and get zeros. If given,
// `basis` gets the other side's vectors, of which a row is the normalised
// weighted sum.
absl::StatusOr<TallMatrix> HopEmbedding(Engine& engine,
                                        const ClusterOptions& options,
                                        const PerSide<Labels>& members,
                                        TallMatrix* basis = nullptr);

// Makes the embedding for `options.k`, the last of the rising `ks`, and gives
// `use` the leading dimensions of it that each k calls for, from the largest
// down. `basis` is empty unless `with_basis`.
absl::Status ForEachHopEmbedding(
    Engine& engine, const ClusterOptions& options, std::span<const size_t> ks,
    const PerSide<Labels>& members, bool with_basis,
    absl::FunctionRef<absl::Status(size_t index, TallMatrix x,
                                   TallMatrix basis)>
        use);

// The values that the embedding works out for options that are not given.
Parameters HopParameters(const Store& store, const ClusterOptions& options);

// Whether the user has set any option of the embedding.
bool SetsEmbedding(const ClusterOptions& options);

absl::Status CheckHopOptions(const ClusterOptions& options);

Demand HopEmbeddingDemand(const Store& store, const ClusterOptions& options);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_HOPE_HOP_EMBEDDING_H_
