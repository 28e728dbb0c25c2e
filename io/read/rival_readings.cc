#include "io/read/rival_readings.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_join.h"

namespace weft {
namespace {

constexpr size_t kMostRivalsShown = 6;

struct Rival {
  std::vector<std::string> flags;
  std::string glimpse;
};

std::string Glimpse(const OpenedReader& reader) {
  const auto edges = reader.ok() ? FirstEdges(**reader, 3) : reader.status();
  if (!edges.ok())
    return absl::StrFormat("fails: %s", edges.status().message());
  return absl::StrJoin(*edges, ", ",
                       [](std::string* out, const NamedEdge& edge) {
                         absl::StrAppendFormat(out, "%s-%s", Quoted(edge.left),
                                               Quoted(edge.right));
                         if (edge.weight != 1)
                           absl::StrAppendFormat(out, " (%g)", edge.weight);
                       });
}

std::string FlagName(const std::string& flag) {
  return flag.substr(0, flag.find_first_of(" ="));
}

// Flags go from the format down to the columns. One decides if another rival
// agrees up to it, and differs there.
std::vector<std::string> DecidingFlags(const Rival& rival,
                                       const std::vector<Rival>& all) {
  std::vector<std::string> deciding;
  for (auto flag = rival.flags.begin(); flag != rival.flags.end(); ++flag) {
    const auto decides = [&](auto at) {
      return std::ranges::any_of(all, [&](const Rival& other) {
        return std::ranges::mismatch(rival.flags, other.flags).in1 == at;
      });
    };
    // The columns are chosen together, so they are given together.
    if (FlagName(*flag) == "--left" && (decides(flag) || decides(flag + 1))) {
      deciding.insert(deciding.end(), flag, rival.flags.end());
      break;
    }
    if (decides(flag) ||
        (FlagName(*flag) == "--right" && FlagName(flag[-1]) != "--left"))
      deciding.push_back(*flag);
  }
  return deciding;
}

}  // namespace

absl::StatusOr<std::vector<NamedEdge>> FirstEdges(EdgeReader& reader,
                                                  size_t count) {
  std::vector<NamedEdge> edges;
  for (Chunk chunk; edges.size() < count; chunk.edges.Clear()) {
    WEFT_ASSIGN_OR_RETURN(const bool more, reader.Next(chunk));
    if (!more) break;
    WEFT_RETURN_IF_ERROR(reader.Parse(chunk));
    WEFT_RETURN_IF_ERROR(chunk.edges.ForEach(
        [&](std::string_view left, std::string_view right, float weight) {
          if (edges.size() < count)
            edges.push_back({std::string(left), std::string(right), weight});
          return absl::OkStatus();
        }));
  }
  return edges;
}

absl::Status RefuseRivals(
    const std::string& name, const TextSample& sample, const Readings& rivals,
    absl::FunctionRef<OpenedReader(LineStream, const ReadOptions&)> open) {
  std::vector<Rival> shown;
  for (size_t i = 0; i < std::min(rivals.size(), kMostRivalsShown); ++i) {
    LineStream lines(InputStream::FromString(name, sample.text));
    lines.set_goes_on(!sample.is_whole);
    const OpenedReader reader = open(std::move(lines), rivals[i].options);
    Rival& rival = shown.emplace_back(
        Rival{reader.ok() ? (*reader)->Flags() : std::vector<std::string>()});
    rival.flags.insert(rival.flags.begin(),
                       FlagWith("--format", rivals[i].options.format));
    rival.glimpse = Glimpse(reader);
  }
  const bool has_flags = rivals.front().options.purpose == Purpose::kGraph;
  std::set<std::string> names;
  std::string lines;
  for (const Rival& rival : shown) {
    const std::vector<std::string> flags = DecidingFlags(rival, shown);
    for (const std::string& flag : flags) {
      const bool is_left = FlagName(flag) == "--left";
      names.insert(is_left ? "--left with --right" : FlagName(flag));
      if (is_left) break;
    }
    absl::StrAppendFormat(&lines, "\n  %s%s",
                          has_flags ? absl::StrJoin(flags, " ") + ": " : "",
                          rival.glimpse);
  }

  return InputError(
      "%s: more than one reading is likely (%s)%s", name,
      has_flags
          ? absl::StrJoin(names, " or ") + " decides"
          : "give a table with one pair on each line, and no other column",
      lines);
}

}  // namespace weft
