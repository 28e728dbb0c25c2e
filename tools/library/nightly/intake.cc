#include "tools/library/nightly/intake.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <map>
#include <optional>
#include <utility>

#include "io/file/tree.h"
#include "io/process/machine.h"
#include "io/read/input_stream.h"
#include "io/read/inputs.h"
#include "io/store/store_edges.h"
#include "tools/library/nightly/delivery.h"
#include "tools/library/nightly/known_parts.h"
#include "tools/library/nightly/records.h"

namespace weft {
namespace {

class Receiver {
 public:
  Receiver(Workspace& workspace, const ReadingFlags& flags,
           NightlyLedger& ledger, KnownParts known)
      : workspace_(workspace),
        folders_(ledger.folders),
        flags_(flags),
        ledger_(ledger),
        known_(std::move(known)) {}

  absl::Status Receive(const Delivery& delivery, bool deletes) {
    Arrival arrival = {.entry = {.deletes = deletes, .name = delivery.name()},
                       .pin = ledger_.reading};
    absl::Status status = Sort(delivery, arrival);
    if (status.ok() && !arrival.entry.parts.empty())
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
      return Accept(delivery, std::move(arrival));
    } else {
      return status;
    }
    return absl::OkStatus();
  }

  absl::StatusOr<Intake> Commit() {
    if (revision_) {
      constexpr size_t kMostWarnings = 1000;
      for (const std::string& warning : workspace_.progress().Warnings()) {
        if (ledger_.warnings.size() < kMostWarnings)
          ledger_.warnings.push_back(warning);
      }
      WEFT_RETURN_IF_ERROR(ledger_.Commit(*revision_));
    } else if (!intake_.rejected.empty()) {
      WEFT_RETURN_IF_ERROR(ledger_.Save());
    }
    for (const auto& [delivery, batch, deletes] : done_) {
      // A new file may have been delivered under the same name.
      if (delivery.HasChanged()) continue;
      WarnIfLeft(delivery.MoveTo(folders_.taken() + "/" + NumberedName(batch) +
                                 (deletes ? "/deletions" : "")));
    }

    return std::move(intake_);
  }

 private:
  // What is known of a delivery before it is accepted.
  struct Arrival {
    LedgerEntry entry;
    std::optional<ReadingPin> pin;
    // Parts, each with the batch that has it.
    std::map<std::string, uint64_t> repeats;
  };

  // A delivery that goes to the folder of a batch.
  struct Done {
    Delivery delivery;
    uint64_t batch;
    bool deletes;
  };

  // Tells the new parts from the repeats.
  absl::Status Sort(const Delivery& delivery, Arrival& arrival) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<HashedPart> parts,
                          delivery.HashParts(workspace_));
    for (const auto& [name, hash] : parts) {
      WEFT_ASSIGN_OR_RETURN(const uint64_t batch,
                            known_.BatchWith(hash, arrival.entry.deletes));
      if (batch > 0) {
        arrival.repeats[name] = batch;
      } else {
        arrival.entry.parts.push_back(hash);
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
      WEFT_ASSIGN_OR_RETURN(const Store store, Store::Open(path, workspace_));
      WEFT_RETURN_IF_ERROR(ReadStore(workspace_, store, /*unweighted=*/false,
                                     /*screen=*/{}, destination.new_sink())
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

  absl::Status Accept(const Delivery& delivery, Arrival arrival) {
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
      WEFT_RETURN_IF_ERROR(
          Enter(std::move(arrival.entry), std::move(arrival.pin)));
      batch = intake_.batch;
    }
    done_.push_back({delivery, batch, deletes});
    return absl::OkStatus();
  }

  absl::Status Enter(LedgerEntry entry, std::optional<ReadingPin> pin) {
    if (!revision_) {
      WEFT_ASSIGN_OR_RETURN(
          revision_,
          ledger_.BeginRevision([](const LedgerEntry&) { return true; }));
      intake_.batch = ++ledger_.last_batch;
    }
    entry.batch = intake_.batch;
    entry.time = time_;
    WriteEntry(*revision_, entry);
    known_.Add(entry);
    intake_.taken.push_back(std::move(entry.name));
    ledger_.reading = std::move(pin);
    return absl::OkStatus();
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
  KnownParts known_;
  const std::string time_ = UtcTimeNow();
  std::unique_ptr<StateWriter> revision_;  // Null until a file is entered.
  Intake intake_;
  std::deque<Done> done_;
};

}  // namespace

absl::StatusOr<Intake> TakeDeliveries(Workspace& workspace,
                                      const ReadingFlags& flags,
                                      NightlyLedger& ledger) {
  // What is kept of a delivery until the end.
  constexpr uint64_t kDeliveryBytes = 320;
  const NightlyFolders& folders = ledger.folders;
  WEFT_RETURN_IF_ERROR(CheckAgainstPin(ledger.reading, flags));
  WEFT_RETURN_IF_ERROR(MakeDirectory(folders.records()));
  const std::string places[] = {folders.inbox(), folders.deletions()};
  Words names[2];
  for (const int deletes : {0, 1}) {
    WEFT_RETURN_IF_ERROR(MakeDirectory(places[deletes]));
    WEFT_ASSIGN_OR_RETURN(names[deletes], ListDirectory(places[deletes]));
    WEFT_RETURN_IF_ERROR(RefuseLoggedTable(places[deletes], names[deletes]));
  }
  const size_t count = names[0].size() + names[1].size();
  WEFT_ASSIGN_OR_RETURN(
      const Reservation memory,
      workspace.ledger().Reserve(count * kDeliveryBytes,
                                 Counted(count, "delivered file")));
  WEFT_ASSIGN_OR_RETURN(KnownParts known, KnownParts::Of(workspace, ledger));
  Receiver receiver(workspace, flags, ledger, std::move(known));
  for (const int deletes : {0, 1}) {
    for (const std::string& name : names[deletes]) {
      if (const auto delivery =
              Delivery::IfReady(workspace, places[deletes], name))
        WEFT_RETURN_IF_ERROR(receiver.Receive(*delivery, deletes == 1));
    }
  }

  return receiver.Commit();
}

}  // namespace weft
