#include "io/system/workspace.h"

#include <algorithm>
#include <optional>

#include "oneapi/tbb/global_control.h"
#include "oneapi/tbb/info.h"
#include "oneapi/tbb/task_arena.h"

#include "io/system/byte_size.h"
#include "io/system/machine.h"

namespace weft {
namespace {

// Code, libraries and allocations too small to enter in the ledger one by one.
constexpr uint64_t kProcessOverhead = 16 * kMiB;
// A stack, and a share of the heap.
constexpr uint64_t kThreadOverhead = kMiB;
// With less, no job gets far enough to say what it needs.
constexpr uint64_t kSmallestBudget = 48 * kMiB;
constexpr uint64_t kBudgetPerThread = 16 * kMiB;

}  // namespace

struct Workspace::Arena {
  explicit Arena(int threads) : arena(threads) {
    if (threads > tbb::info::default_concurrency()) {
      oversubscription.emplace(tbb::global_control::max_allowed_parallelism,
                               threads);
    }
  }

  std::optional<tbb::global_control> oversubscription;
  tbb::task_arena arena;
};

absl::StatusOr<std::unique_ptr<Workspace>> Workspace::Create(
    WorkspaceOptions options) {
  if (options.memory == 0) options.memory = DefaultMemoryBudget();
  if (options.threads <= 0) options.threads = DefaultThreads();
  if (options.scratch.empty()) options.scratch = DefaultScratchDirectory();
  WEFT_RETURN_IF_ERROR(
      MemoryLedger(options.memory).Require(kSmallestBudget, "any job"));

  std::unique_ptr<Workspace> workspace(new Workspace(std::move(options)));
  WEFT_ASSIGN_OR_RETURN(
      workspace->overhead_,
      workspace->ledger_.Reserve(
          kProcessOverhead + workspace->threads_ * kThreadOverhead,
          "the program itself"));
  return workspace;
}

Workspace::Workspace(WorkspaceOptions options)
    : ledger_(options.memory),
      progress_(std::move(options.listener)),
      threads_(std::min<uint64_t>(options.threads,
                                  options.memory / kBudgetPerThread)),
      scratch_(std::move(options.scratch)),
      is_cancelled_(std::move(options.is_cancelled)),
      arena_(std::make_unique<Arena>(threads_)) {}

Workspace::~Workspace() = default;

void Workspace::Execute(absl::FunctionRef<void()> body) {
  arena_->arena.execute(body);
}

size_t Workspace::SlotsWithin(uint64_t bytes, uint64_t bytes_each) const {
  const size_t wanted = threads_ == 1 ? 1 : 2 * threads_;
  return std::clamp<uint64_t>(bytes / std::max<uint64_t>(bytes_each, 1), 1,
                              wanted);
}

}  // namespace weft
