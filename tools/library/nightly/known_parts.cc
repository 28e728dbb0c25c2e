#include "tools/library/nightly/known_parts.h"

#include <array>

#include "io/store/checksum.h"

namespace weft {

namespace {

constexpr uint64_t kNoPartition = 0;
constexpr uint64_t kAnyPartition = 1;

uint64_t PartKey(uint64_t content, uint64_t partition, bool deletes) {
  return Checksum(ObjectBytes(std::array{content, partition}), deletes ? 1 : 0);
}

template <typename Visit>
void ForEachPartKey(const LedgerEntry& entry, Visit visit) {
  for (const auto [content, partition] : entry.parts) {
    visit(PartKey(content, partition, entry.deletes));
    if (partition != kNoPartition)
      visit(PartKey(content, kAnyPartition, entry.deletes));
  }
}

}  // namespace

absl::StatusOr<KnownParts> KnownParts::Of(Workspace& workspace,
                                          const NightlyLedger& ledger) {
  size_t keys = 0;
  WEFT_RETURN_IF_ERROR(ledger.ForEachEntry([&](const LedgerEntry& entry) {
    ForEachPartKey(entry, [&](uint64_t) { ++keys; });
    return absl::OkStatus();
  }));
  KnownParts known;
  WEFT_ASSIGN_OR_RETURN(
      known.earlier_, FingerprintMap::Create(
                          workspace, keys, workspace.ledger().available() / 4));
  WEFT_RETURN_IF_ERROR(ledger.ForEachEntry([&](const LedgerEntry& entry) {
    ForEachPartKey(entry, [&](uint64_t key) {
      known.earlier_.Set(Fingerprint::Of(ObjectBytes(key)), entry.batch);
    });
    return known.earlier_.status();
  }));
  return known;
}

void KnownParts::Add(const LedgerEntry& entry) {
  ForEachPartKey(entry, [&](uint64_t key) { added_[key] = entry.batch; });
}

absl::StatusOr<uint64_t> KnownParts::BatchWith(PartHash part, bool deletes) {
  uint64_t batch = 0;
  for (const uint64_t partition :
       {kNoPartition,
        part.partition == kNoPartition ? kAnyPartition : part.partition}) {
    const uint64_t key = PartKey(part.content, partition, deletes);
    batch =
        added_.contains(key)
            ? added_[key]
            : earlier_.Find(Fingerprint::Of(ObjectBytes(key))).value_or(batch);
  }
  WEFT_RETURN_IF_ERROR(earlier_.status());
  return batch;
}

}  // namespace weft
