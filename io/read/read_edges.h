// Reads users' files, whatever their format and compression.

#ifndef WEFT_IO_READ_READ_EDGES_H_
#define WEFT_IO_READ_READ_EDGES_H_

#include <functional>
#include <string>
#include <vector>

#include "io/process/workspace.h"
#include "io/read/edge_reader.h"
#include "io/read/inputs.h"
#include "io/read/read_options.h"
#include "io/read/rival_readings.h"

namespace weft {

// Reads what ForEachReader() finds at `path`. Gives one notice of what it
// understood and what it left out. Returns the number of edges, and brings
// `options.earlier` up to date. `on_open`, if set, is shown each file before
// its edges.
absl::StatusOr<uint64_t> ReadEdges(
    Workspace& workspace, const std::string& path, ReadOptions& options,
    const EdgeSink& sink,
    const std::function<void(const OpenFile&)>& on_open = nullptr);

// How the first file of an input would be read.
struct Glance {
  std::string description = "empty";
  std::vector<std::string> flags;  // They pin this reading.
  std::vector<NamedEdge> edges;    // The first few.
};

absl::StatusOr<Glance> GlanceAt(Workspace& workspace, const std::string& path,
                                ReadOptions& options);

// If the tally has any.
void WarnOfNegativeWeights(Progress& progress, const std::string& input,
                           const ReadTally& tally);

// Passes all that one reader has to `sink`, parsing in parallel.
absl::StatusOr<ReadTally> Drain(Workspace& workspace, EdgeReader& reader,
                                const EdgeSink& sink);

}  // namespace weft

#endif  // WEFT_IO_READ_READ_EDGES_H_
