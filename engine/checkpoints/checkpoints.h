// Loops that a later run of the same job takes up where a killed one stopped.
//
//   Resumable(engine, [&](size_t round) -> absl::StatusOr<bool> {
//     ...            // Changes `labels`.
//     return more;
//   }, labels);
//
// A run is deterministic, so a loop is known by its place among the others, and
// all that lies between loops is simply done again. Loops may nest.

#ifndef WEFT_ENGINE_CHECKPOINTS_CHECKPOINTS_H_
#define WEFT_ENGINE_CHECKPOINTS_CHECKPOINTS_H_

#include <chrono>
#include <string>

#include "absl/functional/function_ref.h"

#include "engine/checkpoints/state_walker.h"
#include "io/file/checkpoint_directory.h"

namespace weft {

// Raise it when a loop or its state changes, so that no run resumes from the
// checkpoints of an earlier build.
inline constexpr uint64_t kCheckpointLayout = 6;

// Does step number `step`, and tells whether there is another.
using LoopStep = absl::FunctionRef<absl::StatusOr<bool>(size_t step)>;

class Checkpoints {
 public:
  using Walk = absl::FunctionRef<void(StateWalker&)>;

  // A state is saved once `seconds` have passed since the last, and writing it
  // would take a small share of that time. With 0 it is saved after every step.
  // Runs that share a directory each need a `name`.
  Checkpoints(CheckpointDirectory& directory, double seconds,
              std::string name = "")
      : directory_(directory), seconds_(seconds), scope_{std::move(name)} {}

  // The loops from here on depend on an input that the job's identity does not
  // cover.
  void DependOn(uint64_t fingerprint);

  absl::Status Run(Engine& engine, LoopStep step, Walk state);

 private:
  struct Position {
    uint64_t steps = 0;
    uint64_t done = 0;
    Effort effort;
    uint64_t saves = 0;
  };
  // The step under way, which names the loops inside it.
  struct Scope {
    std::string name;
    size_t loops = 0;
  };

  absl::StatusOr<Position> Restore(Engine& engine, const std::string& loop,
                                   Walk state);
  absl::Status SaveIfDue(Engine& engine, const std::string& loop,
                         Position& position, Walk state);

  CheckpointDirectory& directory_;
  const double seconds_;
  Scope scope_;
  uint64_t seed_ = 0;
  bool has_resumed_ = false;
  std::chrono::steady_clock::time_point saved_at_ =
      std::chrono::steady_clock::now();
};

// `state` is all that the steps change and that is used after them. They give
// no notices, which a resumed run would lack.
template <typename... State>
absl::Status Resumable(Engine& engine, LoopStep step, State&... state) {
  if (engine.checkpoints() != nullptr)
    return engine.checkpoints()->Run(
        engine, step, [&](StateWalker& walker) { walker(state...); });
  for (size_t i = 0;; ++i) {
    const absl::StatusOr<bool> more = step(i);
    if (!more.ok() || !*more) return more.status();
  }
}

// What `compute()` returns, or what it returned in a killed run.
template <typename Compute>
auto Remembered(Engine& engine, Compute compute) -> decltype(compute()) {
  typename decltype(compute())::value_type result;
  WEFT_RETURN_IF_ERROR(Resumable(
      engine,
      [&](size_t) -> absl::StatusOr<bool> {
        WEFT_ASSIGN_OR_RETURN(result, compute());
        return false;
      },
      result));
  return result;
}

}  // namespace weft

#endif  // WEFT_ENGINE_CHECKPOINTS_CHECKPOINTS_H_
