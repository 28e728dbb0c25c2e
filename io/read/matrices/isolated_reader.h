// Keeps the HDF5 library out of this process. On a damaged file, it can crash
// or corrupt the heap.

#ifndef WEFT_IO_READ_MATRICES_ISOLATED_READER_H_
#define WEFT_IO_READ_MATRICES_ISOLATED_READER_H_

#include <string>

#include "io/process/workspace.h"
#include "io/read/edge_reader.h"
#include "io/read/read_options.h"

namespace weft {

// OpenSingleCell() in a forked process, which sends the edges back. If the
// system refuses to fork, the file is read here.
OpenedReader OpenSingleCellApart(Workspace& workspace, const File& file,
                                 const std::string& name,
                                 const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_ISOLATED_READER_H_
