// Finds the files inside an input, and opens a reader for each.

#ifndef WEFT_IO_READ_INPUTS_H_
#define WEFT_IO_READ_INPUTS_H_

#include <functional>
#include <string>

#include "io/read/edge_reader.h"
#include "io/read/read_options.h"
#include "io/system/workspace.h"

namespace weft {

using ReaderVisit =
    std::function<absl::Status(const std::string& name, EdgeReader& reader)>;

// `path` is a file, "-", an archive, a 10x folder or a folder of part-* files.
// All the parts of one input are read in the way that the first is.
absl::Status ForEachReader(Workspace& workspace, const std::string& path,
                           const ReadOptions& options,
                           const ReaderVisit& visit);

// The bytes that reading `path` takes from disk, or 0 if that is not known.
uint64_t InputBytes(const std::string& path);

}  // namespace weft

#endif  // WEFT_IO_READ_INPUTS_H_
