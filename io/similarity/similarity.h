// Builds the similarity graph of one side.

#ifndef WEFT_IO_SIMILARITY_SIMILARITY_H_
#define WEFT_IO_SIMILARITY_SIMILARITY_H_

#include "io/similarity/link_store.h"
#include "io/similarity/similarity_options.h"

namespace weft {

// The links join vertex numbers of `side`. One may appear in both directions,
// or join a vertex to itself.
//
// Under an epsilon, a vertex keeps at most the largest of 2^25 / vertices, 32
// and twice `least_degree` of its links, and a notice counts those that had
// more. Every link that is kept is a true one.
absl::StatusOr<LinkStore> BuildSimilarity(Workspace& workspace,
                                          const Store& store, Side side,
                                          const SimilarityOptions& options,
                                          size_t least_degree);

}  // namespace weft

#endif  // WEFT_IO_SIMILARITY_SIMILARITY_H_
