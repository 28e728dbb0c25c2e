#include "tools/cli/manual.h"

#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"

namespace weft {
namespace {

std::string Roff(const std::string& text) {
  return "\\&" + absl::StrReplaceAll(text, {{"\\", "\\e"}, {"-", "\\-"}});
}

std::string ManEntries(const Flags& flags) {
  std::string page;
  for (const Flag& flag : flags) {
    absl::StrAppendFormat(&page, ".TP\n\\fB%s\\fR \\fI%s\\fR\n%s.\n",
                          Roff(absl::StrJoin(flag.Spellings(), ", ")),
                          flag.value, Roff(flag.Description()));
  }
  return page;
}

}  // namespace

std::string ManPage(std::span<const std::unique_ptr<Command>> commands,
                    const Flags& common) {
  std::string page = R"(.TH WEFT 1 "" "weft )" WEFT_VERSION R"("
.SH NAME
weft \- cluster bipartite graphs far larger than memory
.SH SYNOPSIS
\fBweft\fR \fICOMMAND\fR [\fIOPTIONS\fR]
.SH DESCRIPTION
Data goes to standard output. Progress and messages go to standard error.
Outputs appear whole or not at all.
.SH OPTIONS OF EVERY COMMAND
)" + ManEntries(common) +
                     ".SH COMMANDS\n";
  for (const auto& command : commands) {
    const Command::About about = command->about();
    absl::StrAppendFormat(&page, ".SS weft %s\n%s.\n.IP\n.EX\n%s\n.EE\n%s",
                          about.name, Roff(about.summary), Roff(about.example),
                          ManEntries(command->flags()));
  }
  return page + R"(.SH EXIT STATUS
0 when done, 2 for wrong usage, 3 for bad input or a damaged store,
4 when out of memory budget or disk, 5 when \-\-max\-moved or \-\-max\-lost holds a result back,
and 1 for anything else.
)";
}

std::string BashCompletion(std::span<const std::unique_ptr<Command>> commands,
                           const Flags& common) {
  std::vector<std::string> names;
  std::string values;
  std::string options;
  for (const auto& command : commands) {
    const std::string& name = names.emplace_back(command->about().name);
    Flags flags = command->flags();
    flags.insert(flags.end(), common.begin(), common.end());
    std::vector<std::string> words = {"--help"};
    for (const Flag& flag : flags) {
      for (const std::string& spelling : flag.Spellings()) {
        if (!flag.is_positional()) words.push_back(spelling);
        if (flag.choices.empty()) continue;
        absl::StrAppendFormat(&values, "    %s:%s) words='%s' ;;\n", name,
                              flag.is_positional() ? name : spelling,
                              absl::StrJoin(flag.choices, " "));
      }
    }
    absl::StrAppendFormat(&options, "    %s:-*) words='%s' ;;\n", name,
                          absl::StrJoin(words, " "));
  }
  return absl::StrFormat(R"(# Bash completion for weft.
_weft() {
  local word=${COMP_WORDS[COMP_CWORD]} words=
  case ${COMP_WORDS[1]}:${COMP_WORDS[COMP_CWORD - 1]} in
%s  esac
  case ${COMP_WORDS[1]}:$word in
%s  esac
  if ((COMP_CWORD == 1)); then words='%s --help --version'; fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _weft weft
)",
                         values, options, absl::StrJoin(names, " "));
}

}  // namespace weft
