#include "io/process/workspace.h"

#include <algorithm>

#include "io/graph.h"
#include "io/memory/byte_size.h"
#include "io/parallel/share_out.h"
#include "io/process/machine.h"

namespace weft {
namespace {

// Code, libraries and allocations too small to enter in the ledger one by one.
constexpr uint64_t kProcessOverhead = 16 * kMiB;
// Each thread's stack, and its share of the heap.
constexpr uint64_t kThreadOverhead = kMiB;
constexpr uint64_t kBudgetPerThread = 16 * kMiB;

// The budget that leaves a job as much as `bytes` do with its `threads`. A
// larger budget starts more of the `wanted` ones, which take a part of it.
uint64_t BudgetFor(uint64_t bytes, size_t threads, size_t wanted) {
  const uint64_t rest = bytes - std::min(bytes, threads * kThreadOverhead);
  return std::max(
      kSmallestBudget,
      rest + kThreadOverhead * std::min<uint64_t>(
                                   wanted, CeilDiv(rest, kBudgetPerThread -
                                                             kThreadOverhead)));
}

}  // namespace

absl::StatusOr<std::unique_ptr<Workspace>> Workspace::Create(
    WorkspaceOptions options) {
  const bool is_limited = options.memory > 0 || ReadContainerLimits().memory;
  if (options.memory == 0) options.memory = DefaultMemoryBudget();
  if (options.threads <= 0) options.threads = DefaultThreads();
  if (options.scratch.empty()) options.scratch = DefaultScratchDirectory();
  WEFT_RETURN_IF_ERROR(
      MemoryLedger(options.memory).Require(kSmallestBudget, "any job"));

  const size_t threads =
      std::min<uint64_t>(options.threads, options.memory / kBudgetPerThread);
  const uint64_t overhead = kProcessOverhead + options.host_bytes;
  std::unique_ptr<Workspace> workspace(
      new Workspace(std::move(options), threads));
  workspace->scratch_takes_memory_ =
      is_limited && IsInMemory(workspace->scratch_);
  if (workspace->threads() < threads)
    workspace->progress_.Notice(absl::StrFormat(
        "the system refused to start more threads, so this job has %d of %d",
        workspace->threads(), threads));
  WEFT_ASSIGN_OR_RETURN(workspace->overhead_,
                        workspace->ledger_.Reserve(
                            overhead + workspace->threads() * kThreadOverhead,
                            "the program itself"));
  return workspace;
}

Workspace::Workspace(WorkspaceOptions options, size_t threads)
    : ledger_(options.memory,
              [this, wanted = options.threads](uint64_t bytes) {
                return BudgetFor(bytes, this->threads(), wanted);
              }),
      meter_(MeterOfThread() = std::make_shared<IoMeter>()),
      progress_(std::move(options.listener)),
      scratch_(std::move(options.scratch)),
      is_cancelled_(std::move(options.is_cancelled)),
      tables_(std::move(options.tables)),
      team_(threads) {
  ledger_.clear_pages = [this](std::span<char> bytes) {
    ClearInParallel(*this, bytes);
  };
}

absl::StatusOr<File> Workspace::NewScratchFile() {
  if (scratch_takes_memory_)
    progress_.Warn(scratch_ +
                   " is held in memory (tmpfs), so scratch files count against "
                   "a container's limit on top of --memory; --scratch names a "
                   "directory on disk");
  return File::CreateUnlinked(scratch_);
}

size_t Workspace::SlotsWithin(uint64_t bytes, uint64_t bytes_each) const {
  return std::clamp<uint64_t>(bytes / std::max<uint64_t>(bytes_each, 1), 1,
                              most_slots());
}

SpareSlots Workspace::ReserveSlots(uint64_t bytes, uint64_t bytes_each,
                                   size_t most) {
  const size_t count =
      std::clamp<size_t>(most, 1, SlotsWithin(bytes, bytes_each));
  absl::StatusOr<Reservation> memory =
      ledger_.Reserve((count - 1) * bytes_each, "more threads");
  return memory.ok() ? SpareSlots{count, *std::move(memory)} : SpareSlots();
}

}  // namespace weft
