#include "io/process/child_process.h"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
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

void WriteOrEnd(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(STDOUT_FILENO, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) _exit(1);
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
}

}  // namespace

std::unique_ptr<ChildProcess> ChildProcess::Start(
    const std::string& program, std::vector<std::string> arguments,
    const File& input) {
  int ends[2];
  if (pipe2(ends, O_CLOEXEC) != 0) return nullptr;
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_addopen(&files, STDIN_FILENO, input.Path().c_str(),
                                   O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&files, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, "/dev/null", O_WRONLY,
                                   0);
  // A signal to the whole group is the parent's to act on. It must not look
  // like a crash.
  sigset_t stops;
  sigemptyset(&stops);
  for (const int stop : {SIGHUP, SIGINT, SIGTERM}) sigaddset(&stops, stop);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &stops);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  std::vector<char*> words(arguments.size() + 1);
  std::ranges::transform(arguments, words.begin(),
                         [](std::string& word) { return word.data(); });
  pid_t id = 0;
  const int error = posix_spawn(&id, program.c_str(), &files, &attributes,
                                words.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  close(ends[1]);
  if (error == 0)
    return std::unique_ptr<ChildProcess>(new ChildProcess(id, ends[0]));
  close(ends[0]);
  return nullptr;
}

void ChildProcess::PrepareToCrash() {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core = {0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
}

void ChildProcess::Send(char kind, std::string_view bytes) {
  WriteOrEnd(
      ObjectBytes(MessageHead{static_cast<uint8_t>(kind), bytes.size()}));
  WriteOrEnd(bytes);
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
