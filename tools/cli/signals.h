#ifndef WEFT_TOOLS_CLI_SIGNALS_H_
#define WEFT_TOOLS_CLI_SIGNALS_H_

// How the program meets signals. The library leaves them alone.

namespace weft {

// Call it before any thread starts. From then on SIGHUP, SIGINT and SIGTERM,
// unless they are ignored, ask the job to stop, and end the process if it has
// not within a second. A mapped file that shrinks is an error that names it,
// with exit status 3.
void HandleSignals();

bool StopWasRequested();

// Ends the process by the signal that asked for the stop, so that a shell knows
// of it.
[[noreturn]] void EndBySignal();

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_SIGNALS_H_
