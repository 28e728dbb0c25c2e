// The whole command line, for main() and for the Python package.

#ifndef WEFT_TOOLS_CLI_PROGRAM_H_
#define WEFT_TOOLS_CLI_PROGRAM_H_

#include "weft/resources.h"

namespace weft {

// Returns the exit status. It takes over the signals and the allocator of the
// process, so call it before any thread starts. Of `host`, only the `tables`
// and the `host_bytes` count.
int RunProgram(int argc, const char* const* argv, Resources host = {});

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_PROGRAM_H_
