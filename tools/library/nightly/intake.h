// Takes what has been delivered into a nightly job's ledger, as one batch.

#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_INTAKE_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_INTAKE_H_

#include <string>
#include <vector>

#include "tools/library/nightly/ledger.h"

namespace weft {

// The names of the files, by what became of them.
struct Intake {
  uint64_t batch = 0;  // 0 if nothing was new.
  std::vector<std::string> taken;
  std::vector<std::string> repeated;
  std::vector<std::string> rejected;
  // Why a file was left for a run with more memory or disk, if one was.
  absl::Status shortage;
};

// Saves the ledger before it moves any taken file out of the inbox. After a
// kill between the two, the next run finds repeats.
absl::StatusOr<Intake> TakeDeliveries(Workspace& workspace,

                                      const ReadingFlags& flags,
                                      NightlyLedger& ledger);

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_INTAKE_H_
