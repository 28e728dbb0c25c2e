// Parses the command line. Only this file knows CLI11.

#ifndef WEFT_TOOLS_CLI_COMMAND_LINE_H_
#define WEFT_TOOLS_CLI_COMMAND_LINE_H_

#include <memory>
#include <span>
#include <string>

#include "tools/cli/command.h"

namespace weft {

// The flags that every command takes.
struct CommonFlags {
  std::string memory;
  uint64_t threads = 0;
  std::string scratch;
  bool quiet = false;
  std::string log_format = "text";
  std::string doubt;  // Why the command line may not say what was meant.
};

// Fills in the flags, and returns the command to run. Null if there is nothing
// left to do, because the help or the version was asked for and has been
// printed.
absl::StatusOr<Command*> ParseCommandLine(
    int argc, const char* const* argv,
    std::span<const std::unique_ptr<Command>> commands, CommonFlags& common);

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_COMMAND_LINE_H_
