#include "io/process/child_process.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>

#include "io/memory/byte_size.h"

namespace weft {
namespace {

struct MessageHead {
  uint64_t kind;
  uint64_t size;
};

// Keeps a crash from the host's handlers, from the terminal and from the disk.
void PrepareToCrash() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core = {0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  for (const int fault : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV})
    std::signal(fault, SIG_DFL);
  dup2(open("/dev/null", O_WRONLY), STDERR_FILENO);
}

void WriteOrEnd(int pipe, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(pipe, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) _exit(1);
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

// An exception must not unwind into the copy of the host.
[[noreturn]] void BeChild(absl::FunctionRef<void(ChildProcess::Send)> body,
                          int pipe) noexcept {
  PrepareToCrash();
  body([pipe](char kind, std::string_view bytes) {
    WriteOrEnd(pipe, ObjectBytes(MessageHead{static_cast<uint8_t>(kind),
                                             bytes.size()}));
    WriteOrEnd(pipe, bytes);
  });
  _exit(0);
}

}  // namespace

std::unique_ptr<ChildProcess> ChildProcess::Start(
    absl::FunctionRef<void(Send send)> body) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return nullptr;
  const pid_t id = fork();
  if (id == 0) BeChild(body, ends[1]);
  close(ends[1]);
  if (id > 0)
    return std::unique_ptr<ChildProcess>(new ChildProcess(id, ends[0]));
  close(ends[0]);
  return nullptr;
}

ChildProcess::~ChildProcess() {
  close(pipe_);
  if (has_ended_ || waitpid(id_, nullptr, WNOHANG) != 0) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

absl::StatusOr<std::optional<ChildProcess::Message>> ChildProcess::Receive(
    const Workspace& workspace) {
  constexpr uint64_t kMostBytes = 16 * kMiB;
  MessageHead head = {};
  WEFT_ASSIGN_OR_RETURN(
      bool is_whole,
      ReadAll(workspace, reinterpret_cast<char*>(&head), sizeof head));
  if (!is_whole || head.size > kMostBytes) return std::nullopt;
  Message message = {static_cast<char>(head.kind),
                     std::string(head.size, '\0')};
  WEFT_ASSIGN_OR_RETURN(is_whole,
                        ReadAll(workspace, message.bytes.data(), head.size));
  if (!is_whole) return std::nullopt;
  return message;
}

absl::StatusOr<bool> ChildProcess::ReadAll(const Workspace& workspace,
                                           char* data, size_t size) {
  constexpr int kMillisecondsBetweenLooks = 50;
  while (size > 0) {
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    pollfd wanted = {.fd = pipe_, .events = POLLIN};
    if (poll(&wanted, 1, kMillisecondsBetweenLooks) <= 0) {
      // Another fork of the host may hold the pipe open.
      if (has_ended_) return false;
      has_ended_ = waitpid(id_, nullptr, WNOHANG) != 0;
      continue;
    }
    const ssize_t got = read(pipe_, data, size);
    if (got <= 0) return false;
    data += got;
    size -= got;
  }
  return true;
}

}  // namespace weft
