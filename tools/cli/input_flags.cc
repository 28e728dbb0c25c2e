#include "tools/cli/input_flags.h"

#include <algorithm>
#include <map>

#include "io/read/formats/formats.h"

namespace weft {

void InputFlags::AddTo(Flags& flags) {
  ReadOptions& read = options_.read;
  flags.insert(
      std::ranges::find(flags, false, &Flag::is_positional),
      {"INPUT", &options_.inputs, "",
       "Files or folders of edges, a store, or - for standard input", true});
  flags.insert(
      flags.end(),
      {
          {"--format", &read.format, "NAME",
           "The format, if the content does not show it", false, FormatNames()},
          {"--separator", &read.separator, "TEXT",
           "What separates fields: tab, space, or the characters themselves"},
          {"--header,!--no-header", &read.header, "",
           "Whether the first line names the columns"},
          {"--quotes,!--no-quotes", &read.quotes, "",
           "Whether double quotes enclose fields"},
          {"--decimal",
           &decimal_,
           "MARK",
           "The decimal mark of the weights",
           false,
           {"point", "comma"}},
          {"--left", &read.left, "COLUMN",
           "The column of left ids, by name or by number from 1"},
          {"--right", &read.right, "COLUMN", "The column of right ids"},
          {"--weight", &read.weight, "COLUMN", "The column of weights"},
          {"--unweighted", &read.unweighted, "",
           "Give every record a weight of 1"},
          {"--duplicates",
           &duplicates_,
           "RULE",
           "What repeats of an edge come to (default: sum)",
           false,
           {"sum", "max", "once"}},
          {"--min-degree", &options_.min_degree, "N",
           "Drop the vertices that have fewer neighbours in the input"},
          {"--remove", &options_.removals, "FILE",
           "Leave out the edges that this file lists, whichever input has "
           "them"},
          {"--skip-bad-lines", &read.skip_bad_lines, "",
           "Count bad lines and go on"},
      });
}

absl::StatusOr<ConvertOptions> InputFlags::Options() const {
  ConvertOptions options = options_;
  ReadOptions& read = options.read;
  const std::map<std::string, std::string> separators = {{"tab", "\t"},
                                                         {"\\t", "\t"},
                                                         {"space", " "},
                                                         {"comma", ","},
                                                         {"semicolon", ";"}};
  if (separators.contains(read.separator))
    read.separator = separators.at(read.separator);
  if (read.separator.find_first_of("\"\r\n") != std::string::npos ||
      (read.separator.size() > 1 &&
       read.separator.find_first_of(" \t") != std::string::npos)) {
    return UsageError(
        "--separator cannot hold a quote or a line break, or a blank beside "
        "other characters");
  }
  if (read.unweighted && !read.weight.empty())
    return UsageError("--weight and --unweighted contradict each other");
  if (std::ranges::count(options.inputs, "-") +
          std::ranges::count(options.removals, "-") >
      1)
    return UsageError("standard input can be read only once");
  if (!decimal_.empty()) read.decimal_mark = decimal_ == "comma" ? ',' : '.';
  if (duplicates_ == "max") options.duplicates = Duplicates::kMax;
  if (duplicates_ == "once") options.duplicates = Duplicates::kOnce;
  return options;
}

}  // namespace weft
