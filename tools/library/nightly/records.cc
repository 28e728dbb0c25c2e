#include "tools/library/nightly/records.h"

#include "io/memory/fingerprint_map.h"

namespace weft {
namespace {

class RecordsFolder final : public Directory {
 public:
  using Directory::Directory;

 private:
  absl::StatusOr<File> CreateFile(const std::string& name) const override {
    return File::OpenForWriting(path() + "/" + name);
  }
};

// Calls `visit(batch, left, right, weight)` for the records of the files that
// delete, or of the others.
template <typename Visit>
absl::Status ForEachRecorded(const NightlyFolders& folders,
                             std::span<const LedgerBatch> batches, bool deletes,
                             Visit visit) {
  std::string left;
  std::string right;
  for (const LedgerBatch& batch : batches) {
    const auto lost = [&](const absl::Status& status) {
      return status.ok() ? status
                         : InputError(
                               "%s; restore it from a backup, or leave its "
                               "batch out with --drop-batch %d",
                               status.message(), batch.number);
    };
    for (const LedgerEntry& entry : batch.files) {
      if (entry.deletes != deletes) continue;
      const absl::StatusOr<File> file =
          File::Open(folders.records() + "/" + entry.records_name());
      WEFT_RETURN_IF_ERROR(lost(file.status()));
      RecordReader reader(*file, entry.seal);
      for (uint64_t i = 0; i < entry.records; ++i) {
        float weight = 0;
        absl::Status status = reader.ReadId(left);
        if (status.ok()) status = reader.ReadId(right);
        if (status.ok()) status = reader.Read(weight);
        if (!status.ok()) return lost(status);
        WEFT_RETURN_IF_ERROR(visit(batch, left, right, weight));
      }
    }
  }
  return absl::OkStatus();
}

uint64_t CountDeletions(std::span<const LedgerBatch> batches) {
  uint64_t count = 0;
  for (const LedgerBatch& batch : batches) {
    for (const LedgerEntry& entry : batch.files)
      count += entry.deletes ? entry.records : 0;
  }
  return count;
}

}  // namespace

EdgeRecorder::EdgeRecorder(const NightlyFolders& folders,
                           const LedgerEntry& entry)
    : folder_(std::make_unique<RecordsFolder>(folders.records())),
      writer_(*folder_, entry.records_name()) {}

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
  WEFT_ASSIGN_OR_RETURN(const File file, folder_->Open(entry.records_name()));
  return file.Sync();
}

absl::Status ReplayBatches(Workspace& workspace, const NightlyFolders& folders,
                           std::span<const LedgerBatch> batches,
                           const EdgeSink& sink) {
  // For each deleted edge, the last batch that deletes it.
  WEFT_ASSIGN_OR_RETURN(
      FingerprintMap deleted,
      FingerprintMap::Create(workspace, CountDeletions(batches),
                             workspace.ledger().available() / 3));
  WEFT_RETURN_IF_ERROR(ForEachRecorded(
      folders, batches, /*deletes=*/true,
      [&](const LedgerBatch& batch, std::string_view left,
          std::string_view right, float) {
        deleted.Set(Fingerprint::OfPair(left, right), batch.number);
        return deleted.status();
      }));
  EdgeBatch edges;
  bool latest_deletes_any = false;
  WEFT_RETURN_IF_ERROR(ForEachRecorded(
      folders, batches, /*deletes=*/false,
      [&](const LedgerBatch& batch, std::string_view left,
          std::string_view right, float weight) {
        const uint64_t deleter =
            deleted.size() == 0
                ? 0
                : deleted.Find(Fingerprint::OfPair(left, right)).value_or(0);
        latest_deletes_any |= deleter == batches.back().number;
        if (deleter >= batch.number) return absl::OkStatus();
        WEFT_RETURN_IF_ERROR(FlushIfFull(edges, sink));
        return edges.Add(left, right, weight);
      }));
  WEFT_RETURN_IF_ERROR(deleted.status());
  if (const uint64_t listed = CountDeletions(batches.last(1));
      listed > 0 && !latest_deletes_any)
    workspace.progress().Warn(absl::StrFormat(
        "the deletions of batch %d list %s, of which the graph has none",
        batches.back().number, Counted(listed, "edge")));
  return sink(edges);
}

}  // namespace weft
