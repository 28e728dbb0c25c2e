// What a summary and a report say of a clustering, whatever its method.

#ifndef WEFT_ALGORITHMS_DESCRIBE_DESCRIPTION_H_
#define WEFT_ALGORITHMS_DESCRIBE_DESCRIPTION_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/describe/picture.h"
#include "algorithms/describe/shares.h"
#include "algorithms/describe/traits.h"
#include "algorithms/run/method.h"

namespace weft {

// Of any later cluster, a summary has the sizes and at most its traits' ids.
inline constexpr size_t kMostDescribedClusters = 1000;

// Clusters have their final numbers.
struct Description {
  PerSide<std::vector<uint64_t>> sizes;
  Reservation memory;  // For the sizes.
  std::vector<std::vector<Trait>> traits;
  VertexLists heaviest;
  Company company;
  PerSide<Background> background;    // Unless clusters overlap.
  std::optional<double> modularity;  // Unless clusters overlap.
  std::optional<double> ebmd;
  Picture picture;
};

// If the side opposite `side` has no labels, it first gets those of
// LabelOtherSide(). Four passes.
absl::StatusOr<Description> Describe(Engine& engine, const Method& method,
                                     Side side, const Numbering& numbering,
                                     Clustering& clustering);

// The final numbers are under `k`, unless the method finds many clusters.
Demand DescriptionDemand(const Store& store, const Method& method, size_t k);

// The most that a summary spends on the ids in so many VertexLists of one side.
uint64_t ListedIdBytes(size_t lists);
// The memory of a Description of `k` clusters, and of the summary of it.
uint64_t DescriptionBytes(const Method& method, size_t k);

// Gives each vertex opposite `side` the cluster that it is most
// over-represented in: the one that gives it the largest share of its weight.
// One pass.
absl::StatusOr<Labels> LabelOtherSide(Engine& engine, Side side,
                                      const Labels& labels, size_t k,
                                      const Reweigh& reweigh = nullptr);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_DESCRIBE_DESCRIPTION_H_
