// The HDF5 files of single-cell data. AnnData's .h5ad has cells (left) by
// genes, and 10x Genomics' .h5 has features (left) by barcodes.

#ifndef WEFT_IO_READ_MATRICES_SINGLE_CELL_H_
#define WEFT_IO_READ_MATRICES_SINGLE_CELL_H_

#include <string>
#include <string_view>

#include "io/process/workspace.h"
#include "io/read/edge_reader.h"

namespace weft {

inline bool IsHdf5(std::string_view head) {
  return head.starts_with("\x89HDF\r\n");
}

// `name` is what messages call the file.
OpenedReader OpenSingleCell(Workspace& workspace, const File& file,
                            const std::string& name,
                            const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_SINGLE_CELL_H_
