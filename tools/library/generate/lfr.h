// The kind of graph on which Kim et al. (2022) test ABC, after Lancichinetti,
// Fortunato and Radicchi (2008).

#ifndef WEFT_TOOLS_LIBRARY_GENERATE_LFR_H_
#define WEFT_TOOLS_LIBRARY_GENERATE_LFR_H_

#include <cstdint>
#include <memory>

#include "absl/status/statusor.h"

#include "tools/library/generate/synthetic_graph.h"

namespace weft {

// Both sides are copies of one network of `k` communities, which have from 20
// to 200 vertices. Degrees follow a power law from 10 to 100, as far as a
// community has room, and a tenth of the links leave their community. The links
// are each side's similarity. The edges are the links in both directions, and
// one from each vertex to its copy. It keeps only the communities' sizes.
absl::StatusOr<std::unique_ptr<SyntheticGraph>> MakeLfr(uint64_t k,
                                                        uint64_t seed);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_GENERATE_LFR_H_
