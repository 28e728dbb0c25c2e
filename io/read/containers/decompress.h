#ifndef WEFT_IO_READ_CONTAINERS_DECOMPRESS_H_
#define WEFT_IO_READ_CONTAINERS_DECOMPRESS_H_

#include "io/memory/memory_ledger.h"
#include "io/read/input_stream.h"

namespace weft {

// Undoes gzip, zstd, bzip2 or xz if the first bytes show one, and otherwise
// returns `input`. Streams may be concatenated. Truncation and failed checksums
// are errors.
absl::StatusOr<InputStream> Decompress(InputStream input, MemoryLedger& ledger);

}  // namespace weft

#endif  // WEFT_IO_READ_CONTAINERS_DECOMPRESS_H_
