// What a nightly job has taken in. It is one file, which is replaced whole, so
// a kill leaves either the old ledger or the new.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_LEDGER_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_LEDGER_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "io/store/manifest.h"
#include "tools/library/nightly/folders.h"
#include "tools/library/nightly/pinned_reading.h"

namespace weft {

// A delivered file.
struct LedgerEntry {
  // Of its file under NightlyFolders::records().
  std::string records_name() const {
    return hashes.front() + (deletes ? ".deletions" : ".edges");
  }

  std::string name;
  Words hashes;  // Of the parts that were new.
  bool deletes = false;
  uint64_t records = 0;
  FileSeal seal;
};

// The files of one run.
struct LedgerBatch {
  bool adds_edges() const;

  uint64_t number = 0;
  std::string time;
  std::vector<LedgerEntry> files;
  bool is_pruned = false;  // Its records are gone, and its hashes stay.
};

struct NightlyLedger {
  // Fails if a directory that has been used has no ledger. It changes nothing.
  static absl::Status CheckPresent(const NightlyFolders& folders);
  // Starts a ledger if there is none. Fails if it is older than the files that
  // were taken.
  static absl::StatusOr<NightlyLedger> Open(const NightlyFolders& folders);
  // Also removes the records that it does not list.
  absl::Status Save(const NightlyFolders& folders) const;

  // The number of the batch that has a part with this hash, or 0.
  uint64_t BatchWith(const std::string& hash, bool deletes) const;
  // The index at which the last `count` batches that add edges begin. 0 stands
  // for all.
  size_t StartOfLast(uint64_t count) const;

  std::optional<ReadingPin> reading;
  std::vector<LedgerBatch> batches;
  uint64_t last_batch = 0;  // Its number is never used again.
  // Fingerprints of the last job that was published, and of a later one that
  // was held back.
  std::string published;
  std::string held_back;
  // From taking in the batches that no published result has yet.
  Words warnings;
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_LEDGER_H_
