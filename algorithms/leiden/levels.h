// The levels of a Leiden result, as findings.

#ifndef WEFT_ALGORITHMS_LEIDEN_LEVELS_H_
#define WEFT_ALGORITHMS_LEIDEN_LEVELS_H_

#include "algorithms/multilevel/multilevel.h"
#include "algorithms/run/clustering.h"

namespace weft {

// Adds the summary's "levels" to `result`, from the finest to its communities,
// which are the last level of `hierarchy`. `with_table` also gives each
// vertex's cluster at each of them.
absl::Status AddLevels(Engine& engine, Multilevel& multilevel,
                       const Hierarchy& hierarchy, bool with_table,
                       Clustering& result);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_LEVELS_H_
