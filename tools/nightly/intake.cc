#include "tools/nightly/intake.h"

#include <optional>
#include <utility>

#include "io/read/inputs.h"
#include "io/store/store_edges.h"
#include "io/system/machine.h"
#include "tools/nightly/delivery.h"
#include "tools/nightly/records.h"

namespace weft {
namespace {

class Receiver {
 public:
  Receiver(Workspace& workspace, const NightlyFolders& folders,
           const ReadingFlags& flags, NightlyLedger& ledger)
      : workspace_(workspace),
        folders_(folders),
        flags_(flags),
        ledger_(ledger) {}

  absl::Status Receive(const Delivery& delivery, bool deletes) {
    LedgerEntry entry = {.name = delivery.name(), .deletes = deletes};
    std::optional<ReadingPin> pin = ledger_.reading;
    absl::Status status = Record(delivery, entry, pin);
    if (delivery.HasChanged()) {
      workspace_.progress().Warn(
          delivery.path() +
          " changed while it was read, and is left for the next run; give a "
          "file a leading dot or the ending .part until it is whole");
    } else if (IsFaultOfFile(status)) {
      Reject(delivery, std::string(status.message()));
    } else if (!status.ok()) {
      return status;
    } else if (const uint64_t batch = ledger_.BatchWith(entry); batch > 0) {
      workspace_.progress().Warn(absl::StrFormat(
          "%s is skipped, because batch %d has a file with the same content",
          delivery.path(), batch));
      intake_.repeated.push_back(delivery.name());
      done_.emplace_back(delivery, batch);
    } else {
      if (entry.records > 0) Enter(std::move(entry), std::move(pin));
      done_.emplace_back(delivery, ledger_.last_batch);
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Intake> Commit() {
    if (intake_.batch > 0 || !intake_.rejected.empty())
      WEFT_RETURN_IF_ERROR(ledger_.Save(folders_));
    for (const auto& [delivery, batch] : done_) {
      // A new file may have been delivered under the same name.
      if (!delivery.HasChanged())
        WarnIfLeft(
            delivery.MoveTo(folders_.taken() + "/" + NumberedName(batch)));
    }
    return std::move(intake_);
  }

 private:
  // Fills in the hash, and the rest of `entry` unless that is a repeat.
  absl::Status Record(const Delivery& delivery, LedgerEntry& entry,
                      std::optional<ReadingPin>& pin) {
    WEFT_ASSIGN_OR_RETURN(entry.hash, delivery.Hash(workspace_));
    if (ledger_.BatchWith(entry) > 0) return absl::OkStatus();
    std::unique_ptr<EdgeRecorder> recorder;
    const NewSink new_sink = [&]() -> EdgeSink {
      recorder = std::make_unique<EdgeRecorder>(folders_, entry);
      return [&](const EdgeBatch& batch) { return recorder->Add(batch); };
    };
    const std::string& path = delivery.path();
    workspace_.progress().Begin("read", InputBytes(path));
    if (Store::IsAt(path)) {
      WEFT_ASSIGN_OR_RETURN(const Store store,
                            Store::Open(path, workspace_.ledger()));
      WEFT_RETURN_IF_ERROR(ReadStore(workspace_, store, /*unweighted=*/false,
                                     /*min_degree=*/0, new_sink())
                               .status());
    } else if (entry.deletes) {
      WEFT_RETURN_IF_ERROR(
          ReadDeletions(workspace_, path, pin, flags_, new_sink));
    } else {
      WEFT_ASSIGN_OR_RETURN(
          pin, ReadPinned(workspace_, path, pin, flags_, new_sink));
    }
    return recorder->Finish(entry);
  }

  void Enter(LedgerEntry entry, std::optional<ReadingPin> pin) {
    if (intake_.batch == 0) {
      intake_.batch = ++ledger_.last_batch;
      ledger_.batches.push_back({intake_.batch, UtcTimeNow()});
    }
    intake_.taken.push_back(entry.name);
    ledger_.batches.back().files.push_back(std::move(entry));
    ledger_.reading = std::move(pin);
  }

  void Reject(const Delivery& delivery, const std::string& reason) {
    workspace_.progress().Warn("rejected " + delivery.name() + ": " + reason);
    intake_.rejected.push_back(delivery.name());
    WarnIfLeft(delivery.MoveTo(folders_.rejected(), reason));
  }

  void WarnIfLeft(const absl::Status& moved) {
    if (!moved.ok())
      workspace_.progress().Warn(std::string(moved.message()) +
                                 "; the delivered file stays where it is");
  }

  Workspace& workspace_;
  const NightlyFolders& folders_;
  const ReadingFlags& flags_;
  NightlyLedger& ledger_;
  Intake intake_;
  // Each with the batch whose folder it goes to.
  std::vector<std::pair<Delivery, uint64_t>> done_;
};

}  // namespace

absl::StatusOr<Intake> TakeDeliveries(Workspace& workspace,
                                      const NightlyFolders& folders,
                                      const ReadingFlags& flags,
                                      NightlyLedger& ledger) {
  WEFT_RETURN_IF_ERROR(CheckAgainstPin(ledger.reading, flags));
  WEFT_RETURN_IF_ERROR(MakeDirectory(folders.records()));

  Receiver receiver(workspace, folders, flags, ledger);
  for (const bool deletes : {false, true}) {
    const std::string folder = deletes ? folders.deletions() : folders.inbox();
    WEFT_RETURN_IF_ERROR(MakeDirectory(folder));
    WEFT_ASSIGN_OR_RETURN(const std::vector<Delivery> deliveries,
                          Delivery::ListReady(workspace, folder));
    for (const Delivery& delivery : deliveries)
      WEFT_RETURN_IF_ERROR(receiver.Receive(delivery, deletes));
  }
  return receiver.Commit();
}

}  // namespace weft
