// Protects the host's signal handlers from a library that replaces them.

#ifndef WEFT_IO_PROCESS_SIGNAL_GUARD_H_
#define WEFT_IO_PROCESS_SIGNAL_GUARD_H_

#include <csignal>
#include <initializer_list>
#include <utility>
#include <vector>

namespace weft {

// While it lives, this thread does not take SIGTERM. When it dies, each of
// `signals` gets back the handler, flags and mask that it had.
class SignalGuard {
 public:
  SignalGuard(std::initializer_list<int> signals);
  ~SignalGuard();
  SignalGuard(const SignalGuard&) = delete;
  SignalGuard& operator=(const SignalGuard&) = delete;

 private:
  std::vector<std::pair<int, struct sigaction>> actions_;
  sigset_t mask_{};
};

}  // namespace weft

#endif  // WEFT_IO_PROCESS_SIGNAL_GUARD_H_
