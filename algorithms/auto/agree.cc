#include "algorithms/auto/agree.h"

#include <algorithm>
#include <iterator>

#include "algorithms/auto/consensus.h"
#include "algorithms/points/alternate.h"
#include "engine/tall/dense.h"
#include "io/process/machine.h"

namespace weft {

size_t AgreeSampleSize(size_t k) { return std::max<size_t>(4096, 128 * k); }

absl::Status Agree(Engine& engine, const TallMatrix& x,
                   std::span<const TallMatrix> samples,
                   const KMeansOptions& options, Labels& labels) {
  const size_t k = options.k;
  WEFT_ASSIGN_OR_RETURN(const Reservation for_consensus,
                        Reserve(engine,
                                ConsensusBytes(samples.front().rows(),
                                               samples.size() * kCandidates, k),
                                "the consensus"));
  std::vector<Labelling> candidates;
  TallMatrix joined;
  for (const TallMatrix& sample : samples) {
    WEFT_ASSIGN_OR_RETURN(std::vector<Labelling> more,
                          Candidates(engine, sample, options));
    std::ranges::move(more, std::back_inserter(candidates));
    WEFT_ASSIGN_OR_RETURN(joined, SideBySide(engine, joined, sample));
  }
  WEFT_ASSIGN_OR_RETURN(Labels consensus,
                        Labels::Create(engine, joined.rows()));
  WEFT_ASSIGN_OR_RETURN(const Labelling agreed,
                        Consensus(engine, candidates, k));
  WEFT_RETURN_IF_ERROR(consensus.Set(0, agreed));
  candidates.clear();
  ReturnFreedMemory();
  WEFT_ASSIGN_OR_RETURN(const Assignment clusters,
                        Tally(engine, joined, consensus, k));
  return Alternate(engine, x, NearestMean(clusters), NearestMean,
                   /*iterations=*/1, labels)
      .status();
}

Demand AgreeDemand(size_t embeddings, size_t dimensions, size_t k) {
  const uint64_t rows = AgreeSampleSize(k);
  // The samples, the copy that joins them, and what Candidates() derives.
  constexpr uint64_t kCopies = 5;
  return {.width = embeddings * dimensions,
          .order = dimensions,
          .tall_bytes =
              kCopies * TallMatrix::BytesFor(rows, embeddings * dimensions),
          .reserved_bytes = ConsensusBytes(rows, embeddings * kCandidates, k)};
}

}  // namespace weft
