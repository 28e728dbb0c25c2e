#ifndef WEFT_ALGORITHMS_AUTO_CONSENSUS_H_
#define WEFT_ALGORITHMS_AUTO_CONSENSUS_H_

#include <vector>

#include "algorithms/auto/candidates.h"
#include "engine/engine.h"

namespace weft {

// The labelling C that agrees best with all the candidates. With H their
// size-normalised indicator matrices side by side, it maximises |transpose(H)
// C|, by SNEM rounding of H from each candidate in turn. No cluster is empty if
// none is in a candidate.
absl::StatusOr<Labelling> Consensus(Engine& engine,
                                    const std::vector<Labelling>& candidates,
                                    size_t k);

// The most memory that Consensus() and its candidates take.
uint64_t ConsensusBytes(uint64_t points, uint64_t candidates, size_t k);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_AUTO_CONSENSUS_H_
