#include "tools/library/nightly/records.h"

#include <functional>
#include <utility>

#include "io/memory/fingerprint_map.h"

namespace weft {
namespace {

// Calls `visit(left, right, weight)` for the records of a file.
template <typename Visit>
absl::Status ForEachRecorded(const NightlyFolders& folders,
                             const LedgerEntry& entry, Visit visit) {
  const auto lost = [&](const absl::Status& status) {
    return status.ok() ? status
                       : InputError(
                             "%s; restore it from a backup, or leave its "
                             "batch out with --drop-batch %d",
                             status.message(), entry.batch);
  };
  const absl::StatusOr<File> file =
      File::Open(folders.records() + "/" + entry.records_name());
  WEFT_RETURN_IF_ERROR(
      lost(file.ok() ? CheckSize(*file, entry.seal) : file.status()));
  RecordReader reader(*file, entry.seal);
  std::string left;
  std::string right;
  for (uint64_t i = 0; i < entry.records; ++i) {
    float weight = 0;
    absl::Status status = reader.ReadId(left);
    if (status.ok()) status = reader.ReadId(right);
    if (status.ok()) status = reader.Read(weight);
    if (!status.ok()) return lost(status);
    WEFT_RETURN_IF_ERROR(visit(left, right, weight));
  }
  return reader.has_ended()
             ? absl::OkStatus()
             : lost(InputError("%s has more edges than the ledger lists",
                               file->name()));
}

}  // namespace

absl::Status EdgeRecorder::Add(const EdgeBatch& batch) {
  records_ += batch.size();
  return batch.ForEach(
      [&](std::string_view left, std::string_view right, float weight) {
        WriteId(writer_, left);
        WriteId(writer_, right);
        writer_.Write(ObjectBytes(weight));
        return absl::OkStatus();
      });
}

absl::Status EdgeRecorder::Finish(LedgerEntry& entry) {
  entry.records = records_;
  WEFT_ASSIGN_OR_RETURN(entry.seal, writer_.Finish());
  return absl::OkStatus();
}

absl::Status ReplayBatches(Workspace& workspace, const NightlyLedger& ledger,
                           uint64_t first, const EdgeSink& sink) {
  using Id = std::string_view;
  uint64_t deletions = 0;
  uint64_t latest = 0;
  uint64_t deletions_of_latest = 0;
  WEFT_RETURN_IF_ERROR(ledger.ForEachEntry([&](const LedgerEntry& entry) {
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    if (entry.is_pruned) return absl::OkStatus();
    if (entry.batch < first)
      return ForEachRecorded(ledger.folders, entry,
                             [](Id, Id, float) { return absl::OkStatus(); });
    if (std::exchange(latest, entry.batch) != entry.batch)
      deletions_of_latest = 0;
    deletions += entry.deletes ? entry.records : 0;
    deletions_of_latest += entry.deletes ? entry.records : 0;
    return absl::OkStatus();
  }));
  const auto replay = [&](bool deletes, auto visit) {
    return ledger.ForEachEntry([&](const LedgerEntry& entry) {
      if (entry.is_pruned || entry.batch < first || entry.deletes != deletes)
        return absl::OkStatus();
      return ForEachRecorded(ledger.folders, entry,
                             std::bind_front(visit, entry.batch));
    });
  };

  // For each deleted edge, the last batch that deletes it.
  WEFT_ASSIGN_OR_RETURN(
      FingerprintMap deleted,
      FingerprintMap::Create(workspace, deletions,
                             workspace.ledger().available() / 3));
  WEFT_RETURN_IF_ERROR(
      replay(/*deletes=*/true, [&](uint64_t batch, Id left, Id right, float) {
        deleted.Set(Fingerprint::OfPair(left, right), batch);
        return deleted.status();
      }));

  EdgeBatch edges;
  bool latest_deletes_any = false;
  WEFT_RETURN_IF_ERROR(replay(
      /*deletes=*/false, [&](uint64_t batch, Id left, Id right, float weight) {
        const uint64_t deleter =
            deleted.size() == 0
                ? 0
                : deleted.Find(Fingerprint::OfPair(left, right)).value_or(0);
        latest_deletes_any |= deleter == latest;
        if (deleter >= batch) return absl::OkStatus();
        WEFT_RETURN_IF_ERROR(FlushIfFull(edges, sink));
        return edges.Add(left, right, weight);
      }));
  WEFT_RETURN_IF_ERROR(deleted.status());
  if (deletions_of_latest > 0 && !latest_deletes_any)
    workspace.progress().Warn(absl::StrFormat(
        "the deletions of batch %d list %s, of which the graph has none",
        latest, Counted(deletions_of_latest, "edge")));
  return sink(edges);
}

}  // namespace weft
