#include "algorithms/auto/candidates.h"

#include "algorithms/points/rounding.h"
#include "engine/spectral/svd.h"
#include "engine/starts.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

// One way to label the points.
struct Recipe {
  enum Kind : uint8_t { kSnem, kFromPivots, kFromRandomRows, kKMeans };

  Kind kind;
  const TallMatrix* points;
  size_t dimensions;  // How many of the points' leading columns to use.
  uint64_t seed = 0;
};

// `l` has the left singular vectors of `x`.
std::vector<Recipe> Recipes(const TallMatrix& x, const TallMatrix& l, size_t k,
                            Random random) {
  std::vector<Recipe> recipes;
  for (const size_t dimensions : {k, 2 * k, 3 * k}) {
    if (dimensions == k) {
      recipes.push_back({Recipe::kSnem, &l, k});
      recipes.push_back({Recipe::kFromPivots, &l, k});
    } else {
      recipes.push_back({Recipe::kKMeans, &l, dimensions, random.Bits()});
      recipes.push_back(
          {Recipe::kFromRandomRows, &l, dimensions, random.Bits()});
    }
    recipes.push_back({Recipe::kFromRandomRows, &l, dimensions, random.Bits()});
    recipes.push_back({Recipe::kKMeans, &x, dimensions, random.Bits()});
  }
  recipes.push_back({Recipe::kKMeans, &x, x.columns(), random.Bits()});
  return recipes;
}

absl::StatusOr<Labels> Follow(Engine& engine, const Recipe& recipe,
                              const KMeansOptions& options) {
  const size_t k = options.k;
  WEFT_ASSIGN_OR_RETURN(
      TallMatrix points,
      LeadingColumns(engine, *recipe.points, recipe.dimensions));
  if (recipe.kind == Recipe::kFromPivots)
    return RoundFromPivots(engine, points, k);
  if (recipe.kind == Recipe::kFromRandomRows)
    return RoundFromRandomRows(engine, points, k, Random(recipe.seed));
  WEFT_ASSIGN_OR_RETURN(const Labels all,
                        Labels::Create(engine, points.rows()));
  if (recipe.kind == Recipe::kSnem)
    return Round(engine, points, all, k, Rounding::kSnem);
  WEFT_RETURN_IF_ERROR(NormaliseRows(engine, points));
  return KMeans(engine, points, all, {k, recipe.seed, options.starts});
}

}  // namespace

absl::StatusOr<std::vector<Labelling>> Candidates(
    Engine& engine, const TallMatrix& x, const KMeansOptions& options) {
  WEFT_ASSIGN_OR_RETURN(const TallMatrix l,
                        LeftSingularVectors(engine, x, 3 * options.k));
  const std::vector<Recipe> recipes =
      Recipes(x, l, options.k, Random(options.seed));
  std::vector<Labelling> candidates(recipes.size(), Labelling(x.rows()));
  // A copy of the points, the sample that k-means draws from it, and some
  // vectors.
  const Demand each = {.tall_bytes =
                           3 * TallMatrix::BytesFor(x.rows(), x.columns())};
  WEFT_RETURN_IF_ERROR(ForEachStart(
      engine, recipes.size(), each, [&](Engine& own, size_t start) {
        const size_t i = recipes.size() - 1 - start;  // The longest go first.
        WEFT_ASSIGN_OR_RETURN(const Labels labels,
                              Follow(own, recipes[i], options));
        return labels.Get(0, candidates[i]);
      }));
  return candidates;
}

}  // namespace weft
