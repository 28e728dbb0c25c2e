// The options that say which vertices may share a co-cluster.

#ifndef WEFT_ALGORITHMS_ABC_CONSTRAINT_H_
#define WEFT_ALGORITHMS_ABC_CONSTRAINT_H_

#include <cstdint>
#include <string>

#include "io/option.h"
#include "io/similarity/similarity_options.h"

namespace weft {

inline constexpr Option<uint64_t> kMu(
    {.name = "mu",
     .help = "The similar vertices that each must have in its co-cluster",
     .fallback = "1"});

// kMu, and the similarity of each side.
OptionList ConstraintOptions();

SimilarityOptions SimilarityOf(const Settings& settings, Side side);

// Whether either side has a similarity.
bool HasConstraint(const Settings& settings);

// Fails unless the options of each side go together.
absl::Status CheckConstraint(const Settings& settings);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_ABC_CONSTRAINT_H_
