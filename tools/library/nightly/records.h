// The edges of each delivered file, as they were read.
//
// Repeats are not merged and no vertex is dropped. So a graph built from them
// is that of a fresh conversion, for any window and shaping flags.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_RECORDS_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_RECORDS_H_

#include "tools/library/nightly/ledger.h"

namespace weft {

// Writes the records of one file.
class EdgeRecorder {
 public:
  EdgeRecorder(const NightlyFolders& folders, const LedgerEntry& entry)
      : writer_(folders.records(), entry.records_name()) {}

  absl::Status Add(const EdgeBatch& batch);
  // Syncs them, and enters their count and seal.
  absl::Status Finish(LedgerEntry& entry);

 private:
  StateWriter writer_;

  uint64_t records_ = 0;
};

// Passes on the edges of the batches from `first` on, but for those that the
// same or a later one deletes. It checks the records of the earlier batches
// too.
absl::Status ReplayBatches(Workspace& workspace, const NightlyLedger& ledger,
                           uint64_t first, const EdgeSink& sink);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_RECORDS_H_
