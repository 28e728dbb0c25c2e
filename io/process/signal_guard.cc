#include "io/process/signal_guard.h"

namespace weft {

SignalGuard::SignalGuard(std::initializer_list<int> signals) {
  sigset_t stop;
  sigemptyset(&stop);
  sigaddset(&stop, SIGTERM);
  pthread_sigmask(SIG_BLOCK, &stop, &mask_);
  for (const int signal : signals) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    actions_.emplace_back(signal, action);
  }
}

SignalGuard::~SignalGuard() {
  for (const auto& [signal, action] : actions_)
    sigaction(signal, &action, nullptr);
  pthread_sigmask(SIG_SETMASK, &mask_, nullptr);
}

}  // namespace weft
