// Reads users' files, whatever their format and compression.

#ifndef WEFT_IO_READ_READ_EDGES_H_
#define WEFT_IO_READ_READ_EDGES_H_

#include <string>
#include <vector>

#include "io/read/edge_reader.h"
#include "io/read/read_options.h"
#include "io/system/workspace.h"

namespace weft {

// Parses in parallel. Gives a notice of what it understood and what it left
// out, and fails if the inputs hold no edge.
absl::Status ReadEdges(Workspace& workspace,
                       const std::vector<std::string>& inputs,
                       const ReadOptions& options, const EdgeSink& sink);

// Passes all that one reader has to `sink`.
absl::StatusOr<ReadTally> Drain(Workspace& workspace, EdgeReader& reader,
                                const EdgeSink& sink);

}  // namespace weft

#endif  // WEFT_IO_READ_READ_EDGES_H_
