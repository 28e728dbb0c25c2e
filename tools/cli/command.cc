#include "tools/cli/command.h"

#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"

namespace weft {

std::vector<std::string> Flag::Spellings() const {
  return absl::StrSplit(names, absl::ByAnyChar(",!"), absl::SkipEmpty());
}

std::string Flag::Description() const {
  return choices.empty() ? help : help + ": " + absl::StrJoin(choices, ", ");
}

std::vector<std::unique_ptr<Command>> MakeCommands() {
  std::vector<std::unique_ptr<Command>> commands;
  for (const auto make :
       {MakeClusterCommand, MakeConvertCommand, MakeNightlyCommand,
        MakeAssignCommand, MakeDescribeCommand, MakeReportCommand,
        MakeEvaluateCommand, MakeEmbedCommand, MakeInfoCommand,
        MakeVerifyCommand, MakeExportCommand, MakeGenerateCommand})
    commands.push_back(make());
  return commands;
}

}  // namespace weft
