#include "tools/cli/signals.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <charconv>
#include <chrono>
#include <csignal>
#include <cstdint>
#include <string_view>
#include <system_error>
#include <thread>
#include <utility>

namespace weft {
namespace {

std::atomic<int> stop_signal = 0;

// The file behind an address, from a line such as "7f00-7f80 r--s 0 fe:00 12
// /path". Safe in a signal handler.
std::string_view MappedFile(uintptr_t address, char* line, size_t room) {
  const int maps = open("/proc/self/maps", O_RDONLY);
  for (size_t size = 0; read(maps, &line[size], 1) == 1;) {
    if (line[size] != '\n') {
      size = std::min(size + 1, room - 1);
      continue;
    }
    const std::string_view text(line, std::exchange(size, 0));
    uintptr_t begin = 0;
    uintptr_t end = 0;
    std::from_chars(
        std::from_chars(text.begin(), text.end(), begin, 16).ptr + 1,
        text.end(), end, 16);
    if (begin <= address && address < end)
      return text.substr(std::min(text.find('/'), text.size()));
  }
  return "a shard";
}

void OnBusError(int /*signal*/, siginfo_t* fault, void* /*context*/) {
  static std::atomic_flag reported;
  while (reported.test_and_set()) pause();
  char line[4096];
  for (const std::string_view part :
       {std::string_view("weft: error: "),
        MappedFile(reinterpret_cast<uintptr_t>(fault->si_addr), line,
                   sizeof line),
        std::string_view(": the file is truncated or unreadable\n")}) {
    if (write(STDERR_FILENO, part.data(), part.size()) < 0) break;
  }
  _exit(3);
}

}  // namespace

void HandleSignals() {
  // A limit on file size then shows as an error, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  struct sigaction bus {};
  bus.sa_sigaction = OnBusError;
  bus.sa_flags = SA_SIGINFO;
  sigaction(SIGBUS, &bus, nullptr);

  // A thread waits for these, because METIS would replace a handler of SIGTERM.
  // One that was inherited as ignored, as under nohup, stays blocked for good.
  sigset_t stops;
  sigemptyset(&stops);
  sigset_t blocked = stops;
  for (const int signal : {SIGHUP, SIGINT, SIGTERM}) {
    struct sigaction inherited {};
    sigaction(signal, nullptr, &inherited);
    if (inherited.sa_handler != SIG_IGN) sigaddset(&stops, signal);
    sigaddset(&blocked, signal);
  }
  pthread_sigmask(SIG_BLOCK, &blocked, nullptr);
  try {
    std::thread([stops] {
      int received = 0;
      sigwait(&stops, &received);
      stop_signal = received;
      std::this_thread::sleep_for(std::chrono::seconds(1));
      EndBySignal();
    }).detach();
  } catch (const std::system_error&) {
    // Without the thread, the signals end the process at once, as a kill does.
    pthread_sigmask(SIG_UNBLOCK, &stops, nullptr);
  }
}

bool StopWasRequested() { return stop_signal != 0; }

void EndBySignal() {
  sigset_t none;
  sigemptyset(&none);
  std::signal(stop_signal, SIG_DFL);
  pthread_sigmask(SIG_SETMASK, &none, nullptr);
  std::raise(stop_signal);
  // The first process of a container is not ended by its own signal.
  _exit(128 + stop_signal);
}

}  // namespace weft
