// Replaces what is in a directory that cannot itself be renamed, such as a
// mount point.
//
// The old entries move out and the new ones in, one by one. The JSON files,
// without which no output opens, leave first and arrive last. So a reader finds
// one whole output or none.

#ifndef WEFT_IO_FILE_REFILL_H_
#define WEFT_IO_FILE_REFILL_H_

#include <string>
#include <vector>

#include "io/file/file.h"

namespace weft {

// Inside such a directory: where its next entries gather, and its lock.
inline constexpr const char* kInnerStaging = ".weft-partial";
inline constexpr const char* kInnerLock = ".weft-lock";

// The names in `path` but for weft's own hidden ones, and a file system's
// lost+found.
absl::StatusOr<std::vector<std::string>> OutputEntries(const std::string& path);

// Puts the entries of `path`/kInnerStaging in place of those of `path`.
absl::Status Refill(const std::string& path);

bool HasUnfinishedRefill(const std::string& path);
// After a kill: completes Refill() if a new entry may have arrived, and
// otherwise undoes it.
absl::Status SettleRefill(const std::string& path);

}  // namespace weft

#endif  // WEFT_IO_FILE_REFILL_H_
