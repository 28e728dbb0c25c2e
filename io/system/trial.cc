#include "io/system/trial.h"

#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <csignal>
#include <memory>
#include <thread>

namespace weft {
namespace {

// Keeps a crash from the host's handlers, from the terminal and from the disk.
void PrepareToCrash() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  prctl(PR_SET_DUMPABLE, 0);
  for (const int fault : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV})
    std::signal(fault, SIG_DFL);
  close(STDERR_FILENO);
}

absl::Status AwaitChild(const Workspace& workspace, pid_t child) {
  while (waitpid(child, nullptr, WNOHANG) == 0) {
    if (absl::Status status = workspace.CheckCancelled(); !status.ok()) {
      kill(child, SIGKILL);
      waitpid(child, nullptr, 0);
      return status;
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<bool> SurvivesTrial(Workspace& workspace,
                                   absl::FunctionRef<void()> body) {
  // The exit status would be lost in a host that ignores SIGCHLD.
  void* const page = mmap(nullptr, 1, PROT_READ | PROT_WRITE,
                          MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (page == MAP_FAILED) return true;
  const std::shared_ptr<bool> has_ended(static_cast<bool*>(page),
                                        [](bool* flag) { munmap(flag, 1); });

  const pid_t child = fork();
  if (child < 0) return true;
  if (child == 0) {
    PrepareToCrash();
    workspace.progress().Mute();
    // An exception must not unwind into the host.
    [&]() noexcept { body(); }();
    *has_ended = true;
    _exit(0);
  }
  WEFT_RETURN_IF_ERROR(AwaitChild(workspace, child));
  return *has_ended;
}

}  // namespace weft
