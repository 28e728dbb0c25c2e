// The edges of each delivered file, as they were read.
//
// Repeats are not merged and no vertex is dropped. So a graph built from them
// is that of a fresh conversion, for any window and shaping flags.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_RECORDS_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_RECORDS_H_

#include <memory>
#include <span>
#include <string>

#include "io/store/record_file.h"
#include "tools/library/nightly/ledger.h"

namespace weft {

// Writes the records of one file.
class EdgeRecorder {
 public:
  EdgeRecorder(const NightlyFolders& folders, const LedgerEntry& entry);

  absl::Status Add(const EdgeBatch& batch);
  // Syncs them, and enters their count and seal.
  absl::Status Finish(LedgerEntry& entry);

 private:
  std::unique_ptr<Directory> folder_;
  RecordWriter writer_;

  uint64_t records_ = 0;
};

// Passes on the edges of one or more `batches`, but for those that the same or
// a later one deletes.
absl::Status ReplayBatches(Workspace& workspace, const NightlyFolders& folders,
                           std::span<const LedgerBatch> batches,
                           const EdgeSink& sink);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_RECORDS_H_
