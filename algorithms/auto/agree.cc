#include "algorithms/auto/agree.h"

#include "algorithms/auto/consensus.h"
#include "algorithms/points/alternate.h"

namespace weft {

absl::Status Agree(Engine& engine, const TallMatrix& x,
                   const TallMatrix& sample, size_t k, Nominate nominate,
                   uint64_t seed, Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(const std::vector<Labelling> candidates,
                        nominate(engine, sample, k, seed));
  WEFT_ASSIGN_OR_RETURN(Labels consensus,
                        Labels::Create(engine, sample.rows()));
  WEFT_RETURN_IF_ERROR(consensus.Set(0, Consensus(candidates, k)));
  WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                        Tally(engine, sample, consensus, k));
  return Alternate(engine, x, NearestMean(clusters), NearestMean,
                   /*iterations=*/1, labels)
      .status();
}

Demand AgreeDemand(uint64_t sample_rows, size_t dimensions, size_t k) {
  // A sampled point has a label in each candidate, and at worst one group of
  // its own in the consensus.
  constexpr uint64_t kBytesPerPoint =
      kCandidates * (sizeof(int32_t) + 2 * sizeof(Eigen::Index)) + 160;
  return {.order = dimensions,
          .tall_bytes = 5 * sample_rows * dimensions * sizeof(float),
          .other_bytes = sample_rows * kBytesPerPoint +
                         3 * kCandidates * k * k * sizeof(double)};
}

}  // namespace weft
