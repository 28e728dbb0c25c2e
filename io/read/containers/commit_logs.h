// Tables in which a log, and not the folder, says which parts count.
#ifndef WEFT_IO_READ_CONTAINERS_COMMIT_LOGS_H_
#define WEFT_IO_READ_CONTAINERS_COMMIT_LOGS_H_

#include <string>

#include "io/read/containers/listing.h"

namespace weft {

// Fails if `path`, in the folder or archive called `container`, shows a log
// that weft does not read.
absl::Status RefuseCommitLog(const std::string& container,
                             const std::string& path);

// The same for the folder of a table's data or of one of its partitions, whose
// log lies above it.
absl::Status RefuseCommitLogAbove(const std::string& folder);

// Databricks' "_started_7" and "_committed_7".
bool IsCommitMark(const std::string& path);
// Whether the file at `path` is the first mark, and the second is not beside
// it.
bool IsOpenTransaction(const std::string& path);

// Passes over the marks, and the parts that they do not commit.
absl::Status KeepCommittedParts(Listing& listing);

}  // namespace weft

#endif  // WEFT_IO_READ_CONTAINERS_COMMIT_LOGS_H_
