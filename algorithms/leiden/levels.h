// The levels of a Leiden result, as findings.

#ifndef WEFT_ALGORITHMS_LEIDEN_LEVELS_H_
#define WEFT_ALGORITHMS_LEIDEN_LEVELS_H_

#include "algorithms/multilevel/multilevel.h"
#include "algorithms/run/clustering.h"

namespace weft {

// The summary's "levels", from the finest to the communities. `with_table` also
// gives each vertex's cluster at each of them.
absl::Status AddLevels(Engine& engine, Multilevel& multilevel,
                       const Hierarchy& hierarchy, bool with_table,
                       Findings& findings);

// The same for a clustering that has no finer level.
absl::Status AddOnlyLevel(Engine& engine, bool with_table,
                          Clustering& clustering);

}  // namespace weft

#endif  // WEFT_ALGORITHMS_LEIDEN_LEVELS_H_
