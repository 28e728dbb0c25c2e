// Finds the files inside an input, and opens a reader for each.

#ifndef WEFT_IO_READ_INPUTS_H_
#define WEFT_IO_READ_INPUTS_H_

#include <functional>
#include <string>
#include <vector>

#include "io/process/workspace.h"
#include "io/read/edge_reader.h"

namespace weft {

struct OpenFile {
  const std::string& name;
  const std::string&
      format;  // As --format has it. Empty if it is not a text format.
  EdgeReader& reader;
  const IdTypes& id_types;
};

// Returns whether to go on to the next file.
using ReaderVisit = std::function<absl::StatusOr<bool>(const OpenFile& file)>;

// `path` is a file, "-", an archive, a folder, or the name of one of the
// workspace's tables. All the parts of one input are read in the way that the
// first is. It brings `options.earlier` up to date, and returns the files that
// it passed over.
absl::StatusOr<std::vector<std::string>> ForEachReader(
    Workspace& workspace, const std::string& path, ReadOptions& options,
    const ReaderVisit& visit);

// The bytes that reading `path` takes from disk, or 0 if that is not known.
uint64_t InputBytes(const std::string& path);

}  // namespace weft

#endif  // WEFT_IO_READ_INPUTS_H_
