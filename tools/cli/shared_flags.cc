#include "tools/cli/shared_flags.h"

#include <algorithm>

#include "absl/strings/ascii.h"
#include "absl/strings/str_join.h"

namespace weft {
namespace {

// Empty if there is nothing to say.
std::string DefaultOf(const OptionInfo& option) {
  if (option.default_value.empty()) return option.otherwise;
  if (option.type != OptionInfo::Type::kSwitch) return option.default_value;
  if (option.negated_flag.empty()) return "";
  return option.default_value == "true" ? "yes" : "no";
}

}  // namespace

std::string HelpOf(const OptionInfo& option) {
  std::string help = option.help;
  if (!option.methods.empty()) {
    help.front() = absl::ascii_tolower(help.front());
    help = absl::StrJoin(option.methods, ", ") + ": " + help;
  }
  const std::string usual = DefaultOf(option);
  std::vector<std::string> remarks;
  if (!option.range.empty()) remarks.push_back(option.range);
  if (!usual.empty()) remarks.push_back("default: " + usual);
  return remarks.empty() ? help
                         : help + " (" + absl::StrJoin(remarks, "; ") + ")";
}

void AddOptionFlags(Flags& flags, OptionSet set, NamedOptions& options) {
  for (const OptionInfo& option : ListOptions(set)) {
    flags.push_back({.names = option.negated_flag.empty()
                                  ? option.flag
                                  : option.flag + ",!" + option.negated_flag,
                     .target = NamedTarget{&options, option.name},
                     .value = option.placeholder,
                     .help = HelpOf(option),
                     .choices = option.choices});
  }
}

void AddInputFlags(Flags& flags, GraphInput& input) {
  flags.insert(
      std::ranges::find(flags, false, &Flag::is_positional),
      {"INPUT", &input.paths, "",
       "Files or folders of edges, a store, or - for standard input", true});
  AddOptionFlags(flags, OptionSet::kReading, input.reading);
  flags.push_back({"--remove", &input.removals, "FILE",
                   "Leave out the edges that this file or folder lists, "
                   "whichever input has them"});
}

void AddSideAndSeedFlags(Flags& flags, GraphSide& side, uint64_t& seed) {
  flags.push_back({"--side",
                   &side,
                   "SIDE",
                   "The side to work on (default: left)",
                   false,
                   {"left", "right"}});
  flags.push_back({"--seed", &seed, "N",
                   "The same seed gives the same answer (default: 0)"});
}

void AddClusteringFlags(Flags& flags, ClusterRequest& request,
                        const char* max_lost) {
  flags.insert(
      flags.end(),
      {{"--method", &request.method, "NAME", "The method (default: auto)",
        false, ListMethods()},
       {"--max-moved", &request.max_moved, "SHARE",
        "Hold the result back, with exit status 5, if over this share "
        "of the vertices would change cluster"},
       {"--max-lost", &request.max_lost, "SHARE",
        absl::StrFormat("Hold it back if over this share of the "
                        "earlier vertices are gone (default: %s)",
                        max_lost)},
       {"--confidence", &request.confidence, "",
        "Add a column that says, from 0 to 1, how likely each vertex "
        "is to keep its cluster in the check"},
       {"--top", &request.top, "N",
        "Also write each vertex's N best clusters, with the share of its "
        "weight that each explains, to left-top.tsv and right-top.tsv"},
       {"--check,!--no-check", &request.check, "",
        "Whether to test the clusters against chance, by a second run "
        "without a tenth of the edges (default: with -o or "
        "--confidence, up to a million edges)"},
       {"--checkpoints,!--no-checkpoints", &request.checkpoints, "",
        "Whether a killed run can be resumed (default: yes)"},
       {"--checkpoint-every", &request.checkpoint_seconds, "SECONDS",
        "The least time between checkpoints; 0 saves every step "
        "(default: 0.5)"}});
  AddNamesFlags(flags, request.left_names, request.right_names, nullptr);
  AddSideAndSeedFlags(flags, request.side, request.seed);
  AddOptionFlags(flags, OptionSet::kClustering, request.options);
}

absl::Status SetK(const KTarget& k, ClusterRequest& request) {
  request.choose_k = k.is_auto;
  if (k.numbers.size() != 1) return absl::OkStatus();
  request.k = k.numbers.front();
  return request.k == 0 ? UsageError("-k must be at least 1")
                        : absl::OkStatus();
}

void AddNamesFlags(Flags& flags, std::string& left, std::string& right,
                   std::string* clusters) {
  flags.push_back({"--left-names", &left, "FILE",
                   "A table of left ids and the names to show"});
  flags.push_back({"--right-names", &right, "FILE",
                   "A table of right ids and the names to show"});
  if (clusters != nullptr)
    flags.push_back({"--cluster-names", clusters, "FILE",
                     "A table of clusters' numbers and your names for them"});
}

}  // namespace weft
