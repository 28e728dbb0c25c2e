#include "io/read/rival_readings.h"

#include <algorithm>
#include <set>

#include "absl/strings/str_join.h"

namespace weft {
namespace {

constexpr size_t kMostRivalsShown = 6;

using FlagList = std::vector<std::string>;

std::string Glimpse(const std::vector<NamedEdge>& edges) {
  return absl::StrJoin(edges, ", ",
                       [](std::string* out, const NamedEdge& edge) {
                         absl::StrAppendFormat(out, "%s-%s", Quoted(edge.left),
                                               Quoted(edge.right));
                         if (edge.weight != 1)
                           absl::StrAppendFormat(out, " (%g)", edge.weight);
                       });
}

// Adds the first edges of `batch` to `edges`, until there are `count`.
absl::Status TakeEdges(const EdgeBatch& batch, size_t count,
                       std::vector<NamedEdge>& edges) {
  return batch.ForEach(
      [&](std::string_view left, std::string_view right, float weight) {
        if (edges.size() < count)
          edges.push_back({std::string(left), std::string(right), weight});
        return absl::OkStatus();
      });
}

std::string FlagName(const std::string& flag) {
  return flag.substr(0, flag.find_first_of(" ="));
}

// Flags go from the format down to the columns. One decides if another rival
// agrees up to it, and differs there.
FlagList DecidingFlags(const FlagList& own, const std::vector<FlagList>& all) {
  FlagList deciding;
  for (auto flag = own.begin(); flag != own.end(); ++flag) {
    const auto decides = [&](auto at) {
      return std::ranges::any_of(all, [&](const FlagList& other) {
        return std::ranges::mismatch(own, other).in1 == at;
      });
    };

    // The columns are chosen together, so they are given together.
    const bool has_right =
        flag + 1 != own.end() && FlagName(flag[1]) == "--right";
    if (FlagName(*flag) == "--left" &&
        (!has_right || decides(flag) || decides(flag + 1))) {
      deciding.insert(deciding.end(), flag, own.end());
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
    WEFT_RETURN_IF_ERROR(TakeEdges(chunk.edges, count, edges));
  }
  return edges;
}

struct SampleTrials::Trial {
  bool works() const { return status.ok() && !edges.empty(); }

  FlagList flags;
  absl::Status status;
  ReadTally tally;
  std::vector<NamedEdge> edges;  // The first few.
};

SampleTrials::Trial SampleTrials::Try(ReadOptions options) const {
  constexpr size_t kEdgesShown = 3;
  options.skip_bad_lines = true;
  LineStream lines(InputStream::FromString(name_, sample_.text));
  lines.set_goes_on(!sample_.is_whole);
  const OpenedReader reader = open_(std::move(lines), options);
  Trial trial = {.flags = reader.ok() ? (*reader)->Flags() : FlagList()};
  trial.flags.insert(trial.flags.begin(), FlagWith("--format", options.format));
  trial.status = [&] {
    WEFT_RETURN_IF_ERROR(reader.status());
    for (Chunk chunk;; chunk.edges.Clear()) {
      WEFT_ASSIGN_OR_RETURN(const bool more, (*reader)->Next(chunk));
      if (!more) return absl::OkStatus();
      WEFT_RETURN_IF_ERROR((*reader)->Parse(chunk));
      trial.tally.Add(chunk.edges.tally());
      WEFT_RETURN_IF_ERROR(TakeEdges(chunk.edges, kEdgesShown, trial.edges));
    }
  }();
  return trial;
}

absl::Status SampleTrials::RefuseRivals(std::span<const Reading> rivals) const {
  std::vector<Trial> trials;
  std::vector<FlagList> all;
  for (const Reading& rival :
       rivals.first(std::min(rivals.size(), 2 * kMostRivalsShown)))
    all.push_back(trials.emplace_back(Try(rival.options)).flags);
  const Trial best = trials.front();
  std::erase_if(trials, [](const Trial& trial) { return !trial.works(); });
  if (trials.empty() && !best.status.ok()) return best.status;
  if (trials.empty() && best.tally.bad_lines > 0)
    return InputError("%s", best.tally.first_bad_line);
  if (trials.empty() && sample_.is_whole) return absl::OkStatus();
  if (trials.empty()) trials = {best};
  trials.resize(std::min(trials.size(), kMostRivalsShown));

  const ReadOptions& given = rivals.front().options;
  const bool has_flags = given.purpose == Purpose::kGraph;
  std::set<std::string> names;
  std::string lines;
  for (const Trial& trial : trials) {
    FlagList flags = DecidingFlags(trial.flags, all);
    for (const std::string& flag : flags) {
      const bool is_left = FlagName(flag) == "--left";
      names.insert(is_left ? "--left with --right" : FlagName(flag));
      if (is_left) break;
    }
    const uint64_t lost = trial.tally.bad_lines + trial.tally.negative_weights;
    if (lost > 0 && !given.skip_bad_lines)
      flags.emplace_back("--skip-bad-lines");
    absl::StrAppendFormat(&lines, "\n  %s%s",
                          has_flags ? absl::StrJoin(flags, " ") + ": " : "",
                          Glimpse(trial.edges));
    if (lost > 0) absl::StrAppendFormat(&lines, ", and %d left out", lost);
  }
  return InputError(
      "%s: more than one reading is likely (%s)%s", name_,
      has_flags
          ? absl::StrJoin(names, " or ") + " decides"
          : "give a table with one pair on each line, and no other column",
      lines);
}

std::string SampleTrials::OthersIfFirstFails(
    std::span<const Reading> readings) const {
  const Trial first = Try(readings.front().options);
  if (first.tally.bad_lines < 2 ||
      first.tally.bad_lines * 10 < first.tally.records)
    return "";
  std::string lines;
  for (const Reading& other :
       readings.first(std::min(readings.size(), kMostRivalsShown)).subspan(1)) {
    const Trial trial = Try(other.options);
    if (trial.works() &&
        trial.tally.bad_lines + trial.tally.negative_weights == 0)
      absl::StrAppendFormat(
          &lines, "\n  %s: %s",
          absl::StrJoin(DecidingFlags(trial.flags, {first.flags}), " "),
          Glimpse(trial.edges));
  }
  return lines.empty() ? "" : "; or read it in another way:" + lines;
}

}  // namespace weft
