// How `auto` gets labels to refine: which starts it tries, and on how much of
// the graph.

#ifndef WEFT_ALGORITHMS_AUTO_DRAFTS_H_
#define WEFT_ALGORITHMS_AUTO_DRAFTS_H_

#include <span>
#include <vector>

#include "algorithms/auto/starts.h"
#include "algorithms/sample/sampling.h"

namespace weft {

inline constexpr const char* kSpectralRoute = "spectral";
inline constexpr const char* kMultilevelRoute = "multilevel";

inline constexpr Option<std::string> kRoute(
    {.name = "route",
     .help = "How auto finds the clusters that it refines",
     .placeholder = "NAME",
     .fallback = "auto",
     .choices = [] {
       return Words{"auto", kSpectralRoute, kMultilevelRoute};
     }});

// Which starts `auto` runs, and on what sample. It never depends on the budget.
struct Approach {
  static absl::StatusOr<Approach> Choose(const Store& store,
                                         const ClusterOptions& options);

  // At least one start is tried.
  bool tries_spectral = false;
  bool tries_multilevel = false;
  bool is_sparse = false;
  Sampling sampling;
};

// The better start for each of `ks`, which rise to `options.k`. A member that
// was not sampled has kNoCluster.
absl::StatusOr<std::vector<Draft>> FindDrafts(Engine& engine,
                                              const ClusterOptions& options,
                                              const Approach& approach,
                                              std::span<const size_t> ks,
                                              const PerSide<Labels>& members);

absl::StatusOr<Demand> DraftsDemand(const Store& store,
                                    const ClusterOptions& options,
                                    const Approach& approach);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_DRAFTS_H_
