#include "tools/cli/program.h"

#include <malloc.h>

#include <exception>
#include <new>

#include "io/memory/byte_size.h"
#include "tools/cli/command_line.h"
#include "tools/cli/console.h"
#include "tools/cli/signals.h"

namespace weft {
namespace {

absl::Status Run(Command& command, const CommonFlags& common, Console& console,
                 Resources host) {
  constexpr uint64_t kMostThreads = 1024;
  Resources resources = {
      .threads = static_cast<int>(std::min(common.threads, kMostThreads)),
      .scratch_directory = common.scratch,
      .is_cancelled = StopWasRequested,
      .tables = std::move(host.tables),
      .host_bytes = host.host_bytes};
  console.Attach(resources);
  if (!common.doubt.empty()) console.Warn(common.doubt);
  if (!common.memory.empty()) {
    WEFT_ASSIGN_OR_RETURN(resources.memory_bytes, ParseByteSize(common.memory));
  }
  try {
    return command.Run(resources, console);
  } catch (const std::exception& error) {
    return absl::InternalError(error.what());
  }
}

}  // namespace

int RunProgram(int argc, const char* const* argv, Resources host) {
  // Fixed thresholds keep freed blocks from lingering in the resident set.
  mallopt(M_MMAP_THRESHOLD, 256 * kKiB);
  mallopt(M_TRIM_THRESHOLD, kMiB);
  HandleSignals();
  const auto commands = MakeCommands();
  CommonFlags common;
  const absl::StatusOr<Command*> command =
      ParseCommandLine(argc, argv, commands, common);
  Console console(common.quiet, common.log_format == "json");
  const absl::Status status =
      command.ok() && *command != nullptr
          ? Run(**command, common, console, std::move(host))
          : command.status();
  console.Finish(status);
  if (!status.ok() && StopWasRequested()) EndBySignal();
  return ExitStatus(status);
}

}  // namespace weft
