// What a summary and a report say of a clustering, whatever its method.

#ifndef WEFT_ALGORITHMS_DESCRIBE_DESCRIPTION_H_
#define WEFT_ALGORITHMS_DESCRIBE_DESCRIPTION_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "algorithms/describe/picture.h"
#include "algorithms/run/method.h"

namespace weft {

// A summary says no more than their sizes of any later clusters.
inline constexpr size_t kMostDescribedClusters = 1000;

// A few vertices for each of the first clusters.
using VertexLists = std::vector<std::vector<uint32_t>>;

// Clusters have their final numbers.
struct Description {
  PerSide<std::vector<uint64_t>> sizes;
  // On the clustered side, the heaviest members. On the other, see
  // TypicalVertices.
  PerSide<VertexLists> typical;
  std::optional<double> modularity;  // Unless clusters overlap.
  std::optional<double> ebmd;
  Picture picture;
};

// If the side opposite `side` has no labels, it first gets those of
// LabelOtherSide(). Two passes.
absl::StatusOr<Description> Describe(Engine& engine, const Method& method,
                                     Side side, const Numbering& numbering,
                                     Clustering& clustering);

// The final numbers are under `k`, which TypicalVertices::kOfMembers does not
// need.
Demand DescriptionDemand(const Store& store, TypicalVertices typical_vertices,
                         size_t k);

// The most that a summary spends on the ids in so many VertexLists of one side.
uint64_t ListedIdBytes(size_t lists);
// The memory of a Description of `k` clusters, and of the summary of it.
uint64_t DescriptionBytes(TypicalVertices typical_vertices, size_t k);

// Gives each vertex opposite `side` the cluster that it is most
// over-represented in: the one that gives it the largest share of its weight.
// One pass.
absl::StatusOr<Labels> LabelOtherSide(Engine& engine, Side side,
                                      const Labels& labels, size_t k,
                                      const Reweigh& reweigh = nullptr);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_DESCRIBE_DESCRIPTION_H_
