#include "io/parallel/thread_team.h"

#include <csignal>
#include <deque>
#include <system_error>
#include <thread>

#include "oneapi/tbb/task_arena.h"
#include "oneapi/tbb/task_group.h"

#include "io/file/io_meter.h"

namespace weft {
namespace {

// Signals sent to the process are for the host's threads. Returns the earlier
// mask.
sigset_t BlockAllButFaults() {
  sigset_t blocked;
  sigfillset(&blocked);
  for (const int fault :
       {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGPIPE, SIGPROF, SIGSEGV, SIGXFSZ})
    sigdelset(&blocked, fault);
  sigset_t earlier;
  pthread_sigmask(SIG_BLOCK, &blocked, &earlier);
  return earlier;
}

}  // namespace

// A thread that waits for a task that never runs. Like any thread that waits in
// an arena, it does the arena's work meanwhile, and sleeps if there is none.
class ThreadTeam::Helper {
 public:
  explicit Helper(tbb::task_arena& arena)
      : never_run_(group_.defer([] {})),
        thread_([this, &arena, meter = MeterOfThread()] {
          MeterOfThread() = meter;
          arena.execute([this] { group_.wait(); });
        }) {}

  ~Helper() {
    never_run_ = {};
    thread_.join();
  }

 private:
  tbb::task_group group_;
  tbb::task_handle never_run_;
  std::thread thread_;
};

struct ThreadTeam::State {
  explicit State(int threads)
      : arena(threads, /*reserved_for_masters=*/threads) {}

  tbb::task_arena arena;
  std::deque<Helper> helpers;
};

ThreadTeam::ThreadTeam(size_t threads)
    : state_(std::make_unique<State>(static_cast<int>(threads))) {
  state_->arena.initialize();
  const sigset_t mask = BlockAllButFaults();  // New threads inherit this.
  try {
    while (size() < threads) state_->helpers.emplace_back(state_->arena);
  } catch (const std::system_error&) {
    // The threads that did start do all the work.
  }
  pthread_sigmask(SIG_SETMASK, &mask, nullptr);
}

ThreadTeam::~ThreadTeam() = default;

size_t ThreadTeam::size() const { return state_->helpers.size() + 1; }

void ThreadTeam::Execute(absl::FunctionRef<void()> body) {
  state_->arena.execute(body);
}

}  // namespace weft
