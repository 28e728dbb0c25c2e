#include "algorithms/auto/candidates.h"

#include "algorithms/points/rounding.h"
#include "engine/spectral/svd.h"
#include "engine/tall/dense.h"

namespace weft {
namespace {

// Collects labellings of the same points.
class CandidateList {
 public:
  CandidateList(Engine& engine, const KMeansOptions& options)
      : engine_(engine),
        k_(options.k),
        starts_(options.starts),
        random_(options.seed) {}

  absl::Status AddSnem(const TallMatrix& l) {
    WEFT_ASSIGN_OR_RETURN(const Labels all, Labels::Create(engine_, l.rows()));
    return Add(Round(engine_, l, all, k_, Rounding::kSnem));
  }

  absl::Status AddRoundingFromRandomRows(const TallMatrix& l) {
    return Add(RoundFromRandomRows(engine_, l, k_, Random(random_.Bits())));
  }

  absl::Status AddRoundingFromPivots(const TallMatrix& l) {
    return Add(RoundFromPivots(engine_, l, k_));
  }

  absl::Status AddKMeans(const TallMatrix& points, size_t dimensions) {
    WEFT_ASSIGN_OR_RETURN(const Labels all,
                          Labels::Create(engine_, points.rows()));
    WEFT_ASSIGN_OR_RETURN(TallMatrix directions,
                          LeadingColumns(engine_, points, dimensions));
    WEFT_RETURN_IF_ERROR(NormaliseRows(engine_, directions));
    return Add(KMeans(engine_, directions, all, {k_, random_.Bits(), starts_}));
  }

  std::vector<Labelling> Take() { return std::move(candidates_); }

 private:
  absl::Status Add(const absl::StatusOr<Labels>& labels) {
    return labels.ok()
               ? labels->Get(0, candidates_.emplace_back(labels->rows()))
               : labels.status();
  }

  Engine& engine_;
  const size_t k_;
  const size_t starts_;
  Random random_;
  std::vector<Labelling> candidates_;
};

}  // namespace

absl::StatusOr<std::vector<Labelling>> Candidates(
    Engine& engine, const TallMatrix& x, const KMeansOptions& options) {
  const size_t k = options.k;
  CandidateList list(engine, options);
  WEFT_ASSIGN_OR_RETURN(const TallMatrix l,
                        LeftSingularVectors(engine, x, 3 * k));
  for (const size_t dimensions : {k, 2 * k, 3 * k}) {
    WEFT_ASSIGN_OR_RETURN(const TallMatrix leading,
                          LeadingColumns(engine, l, dimensions));
    WEFT_RETURN_IF_ERROR(dimensions == k ? list.AddSnem(leading)
                                         : list.AddKMeans(l, dimensions));
    WEFT_RETURN_IF_ERROR(dimensions == k
                             ? list.AddRoundingFromPivots(leading)
                             : list.AddRoundingFromRandomRows(leading));
    WEFT_RETURN_IF_ERROR(list.AddRoundingFromRandomRows(leading));
    WEFT_RETURN_IF_ERROR(list.AddKMeans(x, dimensions));
  }
  WEFT_RETURN_IF_ERROR(list.AddKMeans(x, x.columns()));
  return list.Take();
}

}  // namespace weft
