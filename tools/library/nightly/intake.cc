#include "tools/library/nightly/intake.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>
#include <utility>

#include "io/process/machine.h"
#include "io/read/input_stream.h"
#include "io/read/inputs.h"
#include "io/store/store_edges.h"
#include "tools/library/nightly/delivery.h"
#include "tools/library/nightly/records.h"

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
    Arrival arrival = {.entry = {.name = delivery.name(), .deletes = deletes},
                       .pin = ledger_.reading};
    absl::Status status = Sort(delivery, arrival);
    if (status.ok() && !arrival.entry.hashes.empty())
      status = Record(delivery, arrival);
    if (delivery.HasChanged()) {
      Warn(delivery.path() +
           " changed while it was read, and is left for the next run; give a "
           "file a leading dot or the ending .part until it is whole");
    } else if (IsFaultOfFile(status)) {
      Reject(delivery, std::string(status.message()));
    } else if (absl::IsResourceExhausted(status)) {
      Warn(delivery.path() + " is left for a run with more memory or disk");
      intake_.shortage.Update(WithContext(delivery.path(), status));
    } else if (status.ok()) {
      Accept(delivery, std::move(arrival));
    } else {
      return status;
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Intake> Commit() {
    if (intake_.batch > 0)
      std::ranges::copy(workspace_.progress().Warnings(),
                        std::back_inserter(ledger_.warnings));
    if (intake_.batch > 0 || !intake_.rejected.empty())
      WEFT_RETURN_IF_ERROR(ledger_.Save(folders_));
    for (const auto& [delivery, folder] : done_) {
      // A new file may have been delivered under the same name.
      if (!delivery.HasChanged()) WarnIfLeft(delivery.MoveTo(folder));
    }
    return std::move(intake_);
  }

 private:
  // What is known of a delivery before it is accepted.
  struct Arrival {
    LedgerEntry entry;
    std::optional<ReadingPin> pin;
    std::map<std::string, uint64_t>
        repeats;  // Parts, each with the batch that has it.
  };

  // Tells the new parts from the repeats.
  absl::Status Sort(const Delivery& delivery, Arrival& arrival) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<HashedPart> parts,
                          delivery.HashParts(workspace_));
    for (const auto& [name, hash] : parts) {
      if (const uint64_t batch = ledger_.BatchWith(hash, arrival.entry.deletes);
          batch > 0) {
        arrival.repeats[name] = batch;
      } else {
        arrival.entry.hashes.push_back(hash);
      }
    }
    return absl::OkStatus();
  }

  absl::Status Record(const Delivery& delivery, Arrival& arrival) {
    LedgerEntry& entry = arrival.entry;
    std::optional<ReadingPin>& pin = arrival.pin;
    std::unique_ptr<EdgeRecorder> recorder;
    const FileDestination destination = {
        .new_sink = [&]() -> EdgeSink {
          recorder = std::make_unique<EdgeRecorder>(folders_, entry);
          return [&](const EdgeBatch& batch) { return recorder->Add(batch); };
        },
        .screen =
            [&](const InputStream& text) {
              return !arrival.repeats.contains(text.name());
            }};
    const std::string& path = delivery.path();
    workspace_.progress().Begin("read", InputBytes(path));
    if (Store::IsAt(path)) {
      WEFT_ASSIGN_OR_RETURN(const Store store,
                            Store::Open(path, workspace_.ledger()));
      WEFT_RETURN_IF_ERROR(ReadStore(workspace_, store, /*unweighted=*/false,
                                     /*min_degree=*/0, destination.new_sink())
                               .status());
    } else if (entry.deletes) {
      WEFT_RETURN_IF_ERROR(
          ReadDeletions(workspace_, path, pin, flags_, destination));
    } else {
      WEFT_ASSIGN_OR_RETURN(
          pin, ReadPinned(workspace_, path, pin, flags_, destination));
    }
    return recorder->Finish(entry);
  }

  void Accept(const Delivery& delivery, Arrival arrival) {
    const bool deletes = arrival.entry.deletes;
    uint64_t batch = ledger_.last_batch;
    if (!arrival.repeats.empty()) {
      const auto& [part, earlier] = *arrival.repeats.begin();
      const size_t others = arrival.repeats.size() - 1;
      Warn(absl::StrFormat(
          "%s is skipped, because batch %d has the same content%s%s", part,
          batch = earlier,
          others > 0 ? "; so are " + Counted(others, "more part") : "",
          deletes ? "; to delete its edges again, add a blank line to it"
                  : ""));
      intake_.repeated.push_back(delivery.name());
    } else if (arrival.entry.records == 0) {
      Warn(delivery.path() + " has no edge");
    }
    if (arrival.entry.records > 0) {
      Enter(std::move(arrival.entry), std::move(arrival.pin));
      batch = intake_.batch;
    }
    done_.emplace_back(delivery, folders_.taken() + "/" + NumberedName(batch) +
                                     (deletes ? "/deletions" : ""));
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

  void Reject(const Delivery& delivery, std::string reason) {
    if (std::error_code ignored;
        std::filesystem::is_directory(delivery.path(), ignored) &&
        reason.ends_with("name the files to read"))
      reason += ", by delivering each without the folder";
    Warn("rejected " + delivery.name() + ": " + reason);
    intake_.rejected.push_back(delivery.name());
    WarnIfLeft(delivery.MoveTo(folders_.rejected(), reason));
  }

  void Warn(const std::string& text) { workspace_.progress().Warn(text); }
  void WarnIfLeft(const absl::Status& moved) {
    if (!moved.ok())
      Warn(std::string(moved.message()) +
           "; the delivered file stays where it is");
  }

  Workspace& workspace_;
  const NightlyFolders& folders_;
  const ReadingFlags& flags_;
  NightlyLedger& ledger_;
  Intake intake_;
  // Each with the folder that it goes to.
  std::vector<std::pair<Delivery, std::string>> done_;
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
