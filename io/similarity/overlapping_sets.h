// Finds the pairs of sets that overlap, with an inverted index.

#ifndef WEFT_IO_SIMILARITY_OVERLAPPING_SETS_H_
#define WEFT_IO_SIMILARITY_OVERLAPPING_SETS_H_

#include "io/similarity/link_store.h"

namespace weft {

struct SetSearch {
  size_t vertices;
  size_t items;
  bool jaccard;  // Otherwise the similarity is the count of common items.
  double least;
  size_t most;
};

// `members` links each vertex to the items of its set. Links each vertex to its
// `most` most similar, of those at `least` or above. Where so many share an
// item that comparing them all would be quadratic, each meets only the next
// few. Returns how many vertices may have lost a link in either way.
absl::StatusOr<uint64_t> LinkOverlappingSets(Workspace& workspace,
                                             const LinkStream& members,
                                             const SetSearch& search,
                                             LinkSink sink);

}  // namespace weft

#endif  // WEFT_IO_SIMILARITY_OVERLAPPING_SETS_H_
