// The threads of one job.

#ifndef WEFT_IO_PARALLEL_THREAD_TEAM_H_
#define WEFT_IO_PARALLEL_THREAD_TEAM_H_

#include <cstddef>
#include <memory>

#include "absl/functional/function_ref.h"

namespace weft {

// oneTBB ends the process if it cannot start one of its workers. So the team
// starts threads of its own, and lends them to an arena that has no workers.
class ThreadTeam {
 public:
  // The caller of Execute() counts as one of the `threads`. The team is smaller
  // if the system refuses a thread.
  explicit ThreadTeam(size_t threads);
  ~ThreadTeam();

  size_t size() const;

  // Runs `body` so that oneTBB work inside it uses this team. Call it from one
  // thread at a time, or from inside such work.
  void Execute(absl::FunctionRef<void()> body);

 private:
  class Helper;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace weft

#endif  // WEFT_IO_PARALLEL_THREAD_TEAM_H_
