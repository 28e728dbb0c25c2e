// What one job may use: memory, threads and scratch space.

#ifndef WEFT_IO_PROCESS_WORKSPACE_H_
#define WEFT_IO_PROCESS_WORKSPACE_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "absl/functional/function_ref.h"
#include "weft/table.h"

#include "io/file/file.h"
#include "io/file/io_meter.h"
#include "io/memory/memory_ledger.h"
#include "io/parallel/thread_team.h"
#include "io/process/progress.h"

namespace weft {

// Zero or empty means the default that io/process/machine.h derives.
struct WorkspaceOptions {
  uint64_t memory = 0;
  int threads = 0;
  std::string scratch;
  ProgressListener listener;
  // Asked often, from any thread. Once it is true, the job ends with a
  // kCancelled error.
  std::function<bool()> is_cancelled;
  TableSources tables;
  uint64_t host_bytes = 0;  // Taken from `memory` before the job starts.
};

// Places for items in flight, and the memory of all but the first. That one is
// small, or the caller has accounted for it.
struct SpareSlots {
  size_t count = 1;
  Reservation memory;
};

class Workspace {
 public:
  // Uses fewer threads than asked for if the budget cannot carry them, or if
  // the system refuses them.
  static absl::StatusOr<std::unique_ptr<Workspace>> Create(
      WorkspaceOptions options);

  MemoryLedger& ledger() { return ledger_; }
  Progress& progress() { return progress_; }
  // It counts for the job's threads, and for the one that made the workspace
  // until that makes another.
  const IoMeter& meter() const { return *meter_; }
  size_t threads() const { return team_.size(); }
  const std::string& scratch() const { return scratch_; }
  const TableSources& tables() const { return tables_; }

  // Warns, once, if scratch space is memory that the job is meant to spare.
  absl::StatusOr<File> NewScratchFile();

  // Counts a library that is loaded late, whose pages stay until the job ends.
  // Only the first call for each `name` counts.
  absl::Status HoldForLibrary(uint64_t bytes, const std::string& name) {
    if (libraries_.contains(name)) return absl::OkStatus();
    WEFT_ASSIGN_OR_RETURN(libraries_[name], ledger_.Reserve(bytes, name));
    return absl::OkStatus();
  }

  absl::Status CheckCancelled() const {
    return is_cancelled_ && is_cancelled_()
               ? absl::CancelledError("stopped on request")
               : absl::OkStatus();
  }

  // Runs `body` so that oneTBB work inside it uses this job's threads.
  void Execute(absl::FunctionRef<void()> body) { team_.Execute(body); }

  // How many items of `bytes_each` to keep in flight: enough to feed every
  // thread if `bytes` allows that, and at least one.
  size_t SlotsWithin(uint64_t bytes, uint64_t bytes_each) const;
  // As many, up to `most`, with their memory.
  SpareSlots ReserveSlots(uint64_t bytes, uint64_t bytes_each,
                          size_t most = SIZE_MAX);

  // So many items keep every thread busy while some wait for their turn. Large
  // items get one place fewer, which with two threads saves a quarter of their
  // memory.
  size_t most_slots() const { return threads() == 1 ? 1 : 2 * threads(); }
  size_t most_large_slots() const { return 2 * threads() - 1; }

 private:
  Workspace(WorkspaceOptions options, size_t threads);

  MemoryLedger ledger_;
  Reservation overhead_;
  std::map<std::string, Reservation> libraries_;
  std::shared_ptr<IoMeter> meter_;
  Progress progress_;
  std::string scratch_;
  bool scratch_takes_memory_ = false;
  std::function<bool()> is_cancelled_;
  TableSources tables_;
  ThreadTeam team_;
};

}  // namespace weft

#endif  // WEFT_IO_PROCESS_WORKSPACE_H_
