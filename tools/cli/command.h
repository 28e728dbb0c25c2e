// What a command is: flags, described as data, and something to run.

#ifndef WEFT_TOOLS_CLI_COMMAND_H_
#define WEFT_TOOLS_CLI_COMMAND_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "weft/weft.h"

#include "io/status.h"

namespace weft {

class Console;

// An entry of the library's options. The library parses and checks its value.
struct NamedTarget {
  NamedOptions* options;
  std::string name;
};

// The value of -k: numbers, or "auto".
struct KTarget {
  std::vector<uint64_t> numbers;
  bool is_auto = false;
};

struct Flag {
  bool is_positional() const { return !names.starts_with('-'); }
  std::vector<std::string> Spellings() const;
  // The help, with the choices.
  std::string Description() const;

  // "-o,--output", "--header,!--no-header", or a positional's name in capitals.
  std::string names;
  std::variant<bool*, std::optional<bool>*, KTarget*, uint64_t*,
               std::optional<uint64_t>*, double*, std::optional<double>*,
               std::string*, std::vector<std::string>*, std::vector<uint64_t>*,
               GraphSide*, std::optional<GraphSide>*, NamedTarget>
      target;
  // What the help calls the value. Empty for a switch or a positional.
  std::string value;
  std::string help;
  bool required = false;
  std::vector<std::string> choices;
};

using Flags = std::vector<Flag>;

class Command {
 public:
  struct About {
    const char* name;
    const char* summary;
    const char* example;
  };

  virtual ~Command() = default;
  virtual About about() const = 0;
  // The targets are members of the command.
  virtual Flags flags() = 0;
  // Makes one call of the library, and prints what it returns.
  virtual absl::Status Run(const Resources& resources, Console& console) = 0;
};

// In the order of the help.
std::vector<std::unique_ptr<Command>> MakeCommands();

std::unique_ptr<Command> MakeAssignCommand();
std::unique_ptr<Command> MakeClusterCommand();
std::unique_ptr<Command> MakeConvertCommand();
std::unique_ptr<Command> MakeDescribeCommand();
std::unique_ptr<Command> MakeEmbedCommand();
std::unique_ptr<Command> MakeEvaluateCommand();
std::unique_ptr<Command> MakeExportCommand();
std::unique_ptr<Command> MakeGenerateCommand();
std::unique_ptr<Command> MakeInfoCommand();
std::unique_ptr<Command> MakeNightlyCommand();
std::unique_ptr<Command> MakeReportCommand();
std::unique_ptr<Command> MakeVerifyCommand();

}  // namespace weft

#endif  // WEFT_TOOLS_CLI_COMMAND_H_
