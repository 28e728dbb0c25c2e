// Keeps the HDF5 library out of this process. On a damaged file, it can crash
// or corrupt the heap.

#ifndef WEFT_IO_READ_MATRICES_ISOLATED_READER_H_
#define WEFT_IO_READ_MATRICES_ISOLATED_READER_H_

#include <string>

#include "io/process/workspace.h"
#include "io/read/edge_reader.h"
#include "io/read/read_options.h"

namespace weft {

// OpenSingleCell() in a helper, which sends the edges back. The helper is this
// program if that has called ServeIfHdf5Helper(), or else weft-hdf5 beside the
// library. If it cannot be started, the file is read here.

OpenedReader OpenSingleCellApart(Workspace& workspace, const File& file,
                                 const std::string& name,
                                 const ReadOptions& options);

// For the start of main(). If the program was started as the helper, this reads
// the file and ends it.
void ServeIfHdf5Helper(int argc, const char* const* argv);

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_ISOLATED_READER_H_
