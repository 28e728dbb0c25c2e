// What the three methods of Kim et al. (2022) share, and the check of their
// constraint.

#ifndef WEFT_ALGORITHMS_ABC_ABC_H_
#define WEFT_ALGORITHMS_ABC_ABC_H_

#include "algorithms/abc/attributed_graph.h"
#include "algorithms/run/method.h"

namespace weft {

using AbcSearch = absl::StatusOr<CoClusters> (*)(Engine& engine,
                                                 const ClusterOptions& options,
                                                 const AttributedGraph& graph,
                                                 Parameters& worked_out);

// With a k, keeps the k co-clusters that score best.
absl::StatusOr<Clustering> RunAbc(Engine& engine, const ClusterOptions& options,
                                  AbcSearch search);

template <AbcSearch kSearch>
absl::StatusOr<Clustering> RunAbc(Engine& engine, const ClusterOptions& options,
                                  const PerSide<Labels>& /*members*/,
                                  const Start& /*start*/) {
  return RunAbc(engine, options, kSearch);
}

absl::StatusOr<Demand> AbcDemand(const Store& store,
                                 const ClusterOptions& options);

// The options of abc-gma and abc-tda.
OptionList PartitioningOptions();

template <AbcSearch kSearch>
constexpr Method AbcMethod(const char* name, OptionList (*options)(),
                           decltype(Method::demand) demand = AbcDemand) {
  return {.name = name,
          .options = options,
          .check =
              [](const ClusterOptions& given) {
                return CheckConstraint(given.settings);
              },
          .demand = demand,
          .run = RunAbc<kSearch>,
          .use_of_weights = UseOfWeights::kIgnored,
          .use_of_k = UseOfK::kKeepsBest,
          .sets_small_components_aside = false,
          .finds_many_clusters = true,
          .reports_ebmd = true,
          .confidence = nullptr};
}

// How many of the clusters under `k` have a side that is not connected in its
// similarity graph, or that has a vertex with under mu similar ones in it.
absl::StatusOr<uint64_t> CountViolations(Engine& engine,
                                         const ClusterOptions& options,
                                         const PerSide<Labels>& labels,
                                         size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_ABC_H_
