// Tells whether a part of a delivery came before.
#ifndef WEFT_TOOLS_LIBRARY_NIGHTLY_KNOWN_PARTS_H_
#define WEFT_TOOLS_LIBRARY_NIGHTLY_KNOWN_PARTS_H_

#include <cstdint>

#include "absl/container/flat_hash_map.h"

#include "io/memory/fingerprint_map.h"
#include "tools/library/nightly/ledger.h"

namespace weft {

// Two parts are the same if they have the same content, unless they lie in
// different partitions.
class KnownParts {
 public:
  static absl::StatusOr<KnownParts> Of(Workspace& workspace,
                                       const NightlyLedger& ledger);

  void Add(const LedgerEntry& entry);
  // The number of the batch that has it, or 0.
  absl::StatusOr<uint64_t> BatchWith(PartHash part, bool deletes);

 private:
  FingerprintMap earlier_;
  absl::flat_hash_map<uint64_t, uint64_t> added_;
};

}  // namespace weft

#endif  // WEFT_TOOLS_LIBRARY_NIGHTLY_KNOWN_PARTS_H_
