#ifndef WEFT_TOOLS_CLI_MANUAL_H_
#define WEFT_TOOLS_CLI_MANUAL_H_

// The man page and the bash completion, made from the commands' own flags.

#include <memory>
#include <span>
#include <string>

#include "tools/cli/command.h"

namespace weft {

std::string ManPage(std::span<const std::unique_ptr<Command>> commands,
                    const Flags& common);
std::string BashCompletion(std::span<const std::unique_ptr<Command>> commands,
                           const Flags& common);

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_MANUAL_H_
