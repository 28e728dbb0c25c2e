#include "tools/cli/command_line.h"

#include <algorithm>
#include <iostream>

#include "CLI/CLI.hpp"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"

#include "io/graph.h"
#include "io/read/text.h"
#include "io/store/store.h"
#include "io/suggest.h"
#include "tools/cli/manual.h"

namespace weft {
namespace {

Flags Describe(CommonFlags& common) {
  return {
      {"--memory", &common.memory, "SIZE",
       "Limit on the peak resident set, such as 2G; at least 48M (default: 3/4 "
       "of what is free)"},
      {"--threads", &common.threads, "N",
       "Threads to use (default: all cores)"},
      {"--scratch", &common.scratch, "DIR",
       "Where temporary files go (default: $TMPDIR or /var/tmp)"},
      {"-q,--quiet", &common.quiet, "",
       "Print nothing on standard error but warnings and errors"},
      {"--log-format",
       &common.log_format,
       "FORM",
       "The form of standard error (default: text)",
       false,
       {"text", "json"}},
  };
}

template <typename T>
CLI::Option* AddOption(CLI::App& app, const Flag& flag, T* target) {
  return app.add_option(flag.names, *target);
}

CLI::Option* AddOption(CLI::App& app, const Flag& flag, bool* target) {
  return app.add_flag(flag.names, *target);
}

CLI::Option* AddOption(CLI::App& app, const Flag& flag,
                       std::optional<bool>* target) {
  return app
      .add_flag_function(flag.names,
                         [target](int64_t votes) { *target = votes > 0; })
      ->take_last();
}

CLI::Option* AddOption(CLI::App& app, const Flag& flag,
                       const NamedTarget& target) {
  const auto set = [target](const OptionValue& value) {
    (*target.options)[target.name] = value;
  };
  if (!flag.value.empty())
    return app.add_option_function<std::string>(flag.names, set);
  return app
      .add_flag_function(flag.names, [set](int64_t votes) { set(votes > 0); })
      ->take_last();
}

CLI::Option* AddOption(CLI::App& app, const Flag& flag,
                       std::optional<double>* target) {
  return app.add_option_function<double>(
      flag.names, [target](double value) { *target = value; });
}

template <typename T, typename Plain>
concept PlainOrOptional =
    std::is_same_v<T, Plain> || std::is_same_v<T, std::optional<Plain>>;

template <PlainOrOptional<GraphSide> T>
CLI::Option* AddOption(CLI::App& app, const Flag& flag, T* target) {
  return app.add_option_function<std::string>(
      flag.names, [target](const std::string& name) {
        *target = SideNamed(name) == Side::kLeft ? GraphSide::kLeft
                                                 : GraphSide::kRight;
      });
}

// An option takes one value each time, and leaves the rest to the positionals.
CLI::Option* AddOption(CLI::App& app, const Flag& flag,
                       std::vector<std::string>* target) {
  return app.add_option(flag.names, *target)
      ->allow_extra_args(flag.is_positional());
}

// CLI11 would read "-1" as a huge number, and "010" as eight.
uint64_t CountFor(const std::string& names, const std::string& text) {
  const std::optional<uint64_t> value = ParseCount(text);
  if (!value)
    throw CLI::ValidationError(
        names, Quoted(text) + " is not a whole number of 0 or more");
  return *value;
}

template <PlainOrOptional<uint64_t> T>
CLI::Option* AddOption(CLI::App& app, const Flag& flag, T* target) {
  return app.add_option_function<std::string>(
      flag.names, [target, names = flag.names](const std::string& text) {
        *target = CountFor(names, text);
      });
}

// Numbers with commas between them.
std::vector<uint64_t> CountsFor(const std::string& names,
                                const std::string& text) {
  std::vector<uint64_t> counts;
  for (const absl::string_view part : absl::StrSplit(text, ','))
    counts.push_back(CountFor(names, std::string(part)));
  return counts;
}

CLI::Option* AddOption(CLI::App& app, const Flag& flag,
                       std::vector<uint64_t>* target) {
  return app.add_option_function<std::string>(
      flag.names, [target, names = flag.names](const std::string& text) {
        *target = CountsFor(names, text);
      });
}

CLI::Option* AddOption(CLI::App& app, const Flag& flag, KTarget* target) {
  return app.add_option_function<std::string>(
      flag.names, [target, names = flag.names](const std::string& text) {
        target->is_auto = Lowercase(text) == "auto";
        if (!target->is_auto) target->numbers = CountsFor(names, text);
      });
}

void AddFlags(CLI::App& app, const Flags& flags, const std::string& group) {
  for (const Flag& flag : flags) {
    CLI::Option* const option = std::visit(
        [&](const auto& target) { return AddOption(app, flag, target); },
        flag.target);
    option->description(flag.Description());
    option->required(flag.required)
        ->group(group)
        ->option_text(flag.value.empty() ? " " : flag.value);
    if (flag.choices.empty()) continue;
    option->check([choices = flag.choices](const std::string& word) {
      return std::ranges::count(choices, word) > 0 ? ""
                                                   : NotOneOf(word, choices);
    });
  }
}

// CLI11 would write "--no-header{false}".
class HelpFormatter final : public CLI::Formatter {
 public:
  std::string make_option_name(const CLI::Option* option,
                               bool is_positional) const override {
    return absl::StrReplaceAll(
        Formatter::make_option_name(option, is_positional), {{"{false}", ""}});
  }
};

std::string FlagSuggestion(const CLI::App& parser) {
  std::vector<std::string> known;
  for (const CLI::Option* option : parser.get_options()) {
    for (const std::string& name : option->get_lnames())
      known.push_back("--" + name);
  }
  for (const std::string& word : parser.remaining()) {
    if (word.starts_with("--"))
      return Suggestion(word.substr(0, word.find('=')), known);
  }
  return "";
}

// A shell turns `--remove del/*.tsv` into one file to remove, and inputs.
std::string DoubtAboutRemovals(std::span<const char* const> words) {
  // The matches of one pattern are equally deep.
  const auto depth = [](std::string_view path) {
    return std::ranges::count(path, '/');
  };
  for (size_t i = 0; i + 2 < words.size(); ++i) {
    const std::string next = words[i + 2];
    if (std::string_view(words[i]) != "--remove" || next.starts_with('-') ||
        Store::IsAt(next) || depth(next) != depth(words[i + 1]))
      continue;
    return absl::StrFormat(
        "--remove takes only %s, so the edges of %s are added; to remove them, "
        "repeat --remove or give it their folder; to add them without this "
        "warning, name the inputs first",
        words[i + 1], next);
  }
  return "";
}

}  // namespace

absl::StatusOr<Command*> ParseCommandLine(
    int argc, const char* const* argv,
    std::span<const std::unique_ptr<Command>> commands, CommonFlags& common) {
  CLI::App app("Clusters bipartite graphs far larger than memory.", "weft");
  app.formatter(std::make_shared<HelpFormatter>());
  app.set_version_flag("--version", "weft " + VersionText());
  const auto print = [&](auto make) {
    return [&, make] {
      std::cout << make(commands, Describe(common));
      throw CLI::Success();
    };
  };
  app.add_flag_callback("--man", print(ManPage), "Print the man page");
  app.add_flag_callback("--bash-completion", print(BashCompletion),
                        "Print the completion script for bash");
  app.footer("Run weft COMMAND --help for a command's flags and an example.");
  app.require_subcommand(0, 1);
  std::vector<std::string> names;
  for (const auto& command : commands) {
    const Command::About about = command->about();
    CLI::App& parser =
        *app.add_subcommand(names.emplace_back(about.name), about.summary)
             ->group("Commands");
    parser.footer(absl::StrFormat("Example:\n  %s", about.example));
    AddFlags(parser, command->flags(), "Options");
    AddFlags(parser, Describe(common), "Resources");
  }

  const std::string first = argc > 1 ? argv[1] : "";
  const bool names_command = std::ranges::count(names, first) > 0;
  if (!names_command && !first.starts_with('-')) {
    return UsageError("%s%s (the commands are %s)",
                      first.empty() ? "name a command"
                                    : "there is no command " + Quoted(first),
                      Suggestion(first, names), absl::StrJoin(names, ", "));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request, std::cout);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    return UsageError(
        "%s%s (see weft %s--help)", error.what(),
        FlagSuggestion(names_command ? *app.get_subcommand(first) : app),
        names_command ? first + " " : "");
  }
  if (!names_command)
    return UsageError("name a command first (see weft --help)");
  common.doubt = DoubtAboutRemovals({argv, static_cast<size_t>(argc)});
  return commands[std::ranges::find(names, first) - names.begin()].get();
}

}  // namespace weft
