// The check that opens every versioned file.

#ifndef WEFT_IO_FORMAT_VERSION_H_
#define WEFT_IO_FORMAT_VERSION_H_

#include <cstdint>

#include "io/status.h"

namespace weft {

// Fails unless `version` is one that this weft reads: from 1 to `latest`.
inline absl::Status CheckFormatVersion(uint64_t version, uint64_t latest) {
  if (version >= 1 && version <= latest) return absl::OkStatus();
  return InputError(
      "it has format version %d, and this weft reads up to %d; upgrade weft",
      version, latest);
}

}  // namespace weft

#endif  // WEFT_IO_FORMAT_VERSION_H_
