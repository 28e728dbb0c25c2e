// What scipy.sparse.save_npz writes: CSR, CSC or COO. Ids count from 0, as
// there.

#ifndef WEFT_IO_READ_MATRICES_NPZ_H_
#define WEFT_IO_READ_MATRICES_NPZ_H_

#include "io/read/containers/listing.h"
#include "io/read/edge_reader.h"

namespace weft {

bool IsNpz(const Listing& archive);
OpenedReader OpenNpz(const Listing& archive, const ReadOptions& options);

}  // namespace weft

#endif  // WEFT_IO_READ_MATRICES_NPZ_H_
