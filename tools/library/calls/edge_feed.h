// Edges from a caller's memory, checked as those of a file are.

#ifndef WEFT_TOOLS_LIBRARY_CALLS_EDGE_FEED_H_
#define WEFT_TOOLS_LIBRARY_CALLS_EDGE_FEED_H_

#include "weft/input.h"

#include "io/convert/store_builder.h"
#include "io/read/text.h"

namespace weft {

// `feed` must outlive the source.
EdgeSource SourceOf(const EdgeFeed& feed, WeightRule rule);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_CALLS_EDGE_FEED_H_
