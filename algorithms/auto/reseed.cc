#include "algorithms/auto/reseed.h"

#include <algorithm>
#include <vector>

#include "algorithms/auto/scores.h"
#include "algorithms/quality/fit.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

// A cluster is redundant if its members' next best scores come to this share of
// their best. The halves of one class reach about 0.97.
constexpr double kRedundantShare = 0.95;

// The sum of the scores of the vertices with each label.
absl::StatusOr<Vector> SumScores(Engine& engine,
                                 const TallVector<Favourite>& favourites,
                                 const Labels& labels, size_t count) {
  Vector sums = Vector::Zero(Eigen::Index(count));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, Favourite favourite, int32_t label) {
        if (Range{0, count}.contains(label)) sums[label] += favourite.score;
      },
      favourites, labels));
  return sums;
}

}  // namespace

absl::StatusOr<std::optional<Labels>> Reseed(Engine& engine, Side side,
                                             size_t k, const Draft& draft) {
  const Labels& labels = draft.labels;
  WEFT_ASSIGN_OR_RETURN(const auto scorer,
                        ClusterScorer::Create(engine, side, k));
  WEFT_ASSIGN_OR_RETURN(const EdgeTerms terms, scorer.Fit(labels));
  WEFT_ASSIGN_OR_RETURN(const auto bests,
                        scorer.BestClusters(terms, labels, /*inertia=*/0));
  // With this inertia, a vertex's own cluster scores 0.
  WEFT_ASSIGN_OR_RETURN(const auto rivals,
                        scorer.BestClusters(terms, labels, /*inertia=*/-1));
  WEFT_ASSIGN_OR_RETURN(const Vector best, SumScores(engine, bests, labels, k));
  WEFT_ASSIGN_OR_RETURN(const Vector next,
                        SumScores(engine, rivals, labels, k));
  int32_t redundant = 0;
  if (next.cwiseQuotient(best.cwiseMax(1e-30)).maxCoeff(&redundant) <
      kRedundantShare)
    return std::nullopt;

  WEFT_ASSIGN_OR_RETURN(
      const ClusterLikelihoods alone,
      LikelihoodByCluster(engine, side, draft.community_of, draft.communities));
  WEFT_ASSIGN_OR_RETURN(
      const Vector now,
      SumScores(engine, bests, draft.community_of, draft.communities));
  int32_t seed = 0;
  const Eigen::Map<const Vector> apart(alone.scores.data(), now.size());
  if ((apart - now).maxCoeff(&seed) <= 0) return std::nullopt;
  return MapToVector(
      engine,
      [&](int32_t label, int32_t community, Favourite rival) {
        if (label == kNoCluster) return label;
        if (community == seed) return redundant;
        return label == redundant ? rival.cluster : label;
      },
      labels, draft.community_of, rivals);
}

}  // namespace weft
