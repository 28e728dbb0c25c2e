#include "algorithms/auto/candidates.h"

#include "algorithms/points/kmeans.h"
#include "algorithms/points/rounding.h"
#include "engine/dense.h"
#include "engine/svd.h"

namespace weft {

absl::StatusOr<std::vector<Labelling>> Candidates(Engine& engine,
                                                  const TallMatrix& x, size_t k,
                                                  uint64_t seed) {
  WEFT_ASSIGN_OR_RETURN(const Labels all, Labels::Create(engine, x.rows()));
  Random random(seed);
  std::vector<Labelling> candidates;
  const auto add = [&](const absl::StatusOr<Labels>& labels) {
    return labels.ok() ? labels->Get(0, candidates.emplace_back(x.rows()))
                       : labels.status();
  };
  const auto add_k_means = [&](const TallMatrix& points, size_t dimensions) {
    WEFT_ASSIGN_OR_RETURN(TallMatrix directions,
                          LeadingColumns(engine, points, dimensions));
    WEFT_RETURN_IF_ERROR(NormaliseRows(engine, directions));
    return add(
        KMeans(engine, directions, all, {k, random.Bits(), /*starts=*/2}));
  };

  WEFT_ASSIGN_OR_RETURN(const TallMatrix l,
                        LeftSingularVectors(engine, x, 3 * k));
  for (const size_t dimensions : {k, 2 * k, 3 * k}) {
    WEFT_ASSIGN_OR_RETURN(const TallMatrix leading,
                          LeadingColumns(engine, l, dimensions));
    WEFT_RETURN_IF_ERROR(
        dimensions == k ? add(Round(engine, leading, all, k, Rounding::kSnem))
                        : add_k_means(l, dimensions));
    for (int start = 0; start < 2; ++start)
      WEFT_RETURN_IF_ERROR(
          add(RoundFromRandomRows(engine, leading, k, Random(random.Bits()))));
    WEFT_RETURN_IF_ERROR(add_k_means(x, dimensions));
  }
  WEFT_RETURN_IF_ERROR(add_k_means(x, x.columns()));
  return candidates;
}

}  // namespace weft
