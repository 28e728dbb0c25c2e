// What a nightly job has taken in. ledger.json names a file of entries, and is
// replaced whole, so a kill leaves either the old ledger or the new.
#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_LEDGER_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_LEDGER_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "tools/library/nightly/entries.h"
#include "tools/library/nightly/folders.h"
#include "tools/library/nightly/pinned_reading.h"

namespace weft {

struct NightlyLedger {
  // Fails if a directory that has been used has no ledger. It changes nothing.
  static absl::Status CheckPresent(const NightlyFolders& folders);
  // Starts a ledger if there is none, and upgrades one of version 1. Fails if
  // it is damaged, or older than the files that were taken.
  static absl::StatusOr<NightlyLedger> Open(Workspace& workspace,
                                            const NightlyFolders& folders);

  // By rising batch.
  absl::Status ForEachEntry(EntryVisit visit) const;
  // The number of the first of the last `count` batches that add edges, or 0 if
  // there are not so many.
  absl::StatusOr<uint64_t> StartOfLast(uint64_t count) const;

  // Starts the next file of entries, with those that `keeps` lets through. It
  // may change them.
  absl::StatusOr<std::unique_ptr<StateWriter>> BeginRevision(
      absl::FunctionRef<bool(LedgerEntry&)> keeps) const;
  // Save(), with that file for the entries.
  absl::Status Commit(StateWriter& next);
  absl::Status Revise(absl::FunctionRef<bool(LedgerEntry&)> keeps);
  // Also removes the records that it does not list.
  absl::Status Save() const;

  NightlyFolders folders;
  std::optional<ReadingPin> reading;
  uint64_t last_batch = 0;  // Its number is never used again.
  // Fingerprints of the last job that was published, and of a later one that
  // was held back.
  std::string published;
  std::string held_back;
  // From taking in the batches that no published result has yet.
  Words warnings;
  // The file of entries. Revision 0 has none.
  uint64_t revision = 0;
  FileSeal seal;
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_LEDGER_H_
