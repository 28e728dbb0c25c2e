// NetworkX's edge lists: two ids and a dictionary of attributes, as in a b
// {'weight': 4}. An edge without the weight has 1, as in NetworkX.

#include <algorithm>

#include "io/read/formats/formats.h"

namespace weft {
namespace {

struct DictionaryEdge {
  PerSide<std::string_view> ids;
  std::string_view attributes;
};

std::optional<DictionaryEdge> SplitDictionaryEdge(std::string_view line) {
  const size_t open =
      line.ends_with("{}") && line.find("{'") == std::string_view::npos
          ? line.size() - 2
          : line.find("{'");
  if (open == std::string_view::npos || open == 0 || !line.ends_with('}'))
    return std::nullopt;
  const std::string_view ids = line.substr(0, open - 1);
  const size_t middle = ids.find(line[open - 1]);
  if (middle == std::string_view::npos || middle != ids.rfind(line[open - 1]))
    return std::nullopt;
  return DictionaryEdge{
      {Trim(ids.substr(0, middle)), Trim(ids.substr(middle + 1))},
      line.substr(open)};
}

// The value of `key`, without a wrapper such as np.float64().
std::optional<std::string_view> Attribute(std::string_view attributes,
                                          const std::string& key) {
  const size_t at = attributes.find(key);
  if (at == std::string_view::npos) return std::nullopt;
  std::string_view value = attributes.substr(at + key.size());
  value = value.substr(0, value.find_first_of(",)}"));
  value = Trim(value.substr(value.find('(') + 1));
  return value.size() > 1 && value.front() == '\''
             ? value.substr(1, value.size() - 2)
             : value;
}

bool IsNetworkX(const TextSample& sample) {
  for (std::string_view rest = sample.text; !rest.empty();) {
    const std::string_view line = TakeLine(rest);
    if (line.empty() || line.starts_with('#')) continue;
    // A line whose ids hold spaces cannot be read, but it is no table either.
    const size_t open = line.find(" {'");
    return SplitDictionaryEdge(line) ||
           (open < line.find_first_of("\t,;|") && line.ends_with('}'));
  }
  return false;
}

// "weight", unless the sample lacks it and has another name for one.
std::string WeightKey(std::string_view sample) {
  if (sample.find("'weight':") != std::string_view::npos) return "weight";
  for (size_t end = sample.find("':"); end != std::string_view::npos && end > 0;
       end = sample.find("':", end + 1)) {
    const std::string_view before = sample.substr(0, end);
    const std::string_view key = before.substr(before.rfind('\'') + 1);
    if (key.size() < 32 && IsWeight(RoleOf(key)) && !NamesATime(key))
      return std::string(key);
  }
  return "weight";
}

class NetworkXReader final : public TextReader {
 public:
  NetworkXReader(LineStream lines, const ReadOptions& options)
      : TextReader(std::move(lines), options) {}

  std::string Describe() const override {
    return "NetworkX edge list, " +
           (options().unweighted ? "no weight"
                                 : "weight " + Quoted(options().weight));
  }
  std::vector<std::string> Flags() const override {
    return {options().unweighted ? "--unweighted"
                                 : FlagWith("--weight", options().weight)};
  }

  absl::Status Parse(Chunk& chunk) const override {
    const std::string key = "'" + options().weight + "':";
    return ForEachRecord(chunk, [&](std::string_view& rest) {
      const std::string_view line = TakeLine(rest);
      const std::optional<DictionaryEdge> edge = SplitDictionaryEdge(line);
      if (line.empty() || (!edge && line.starts_with('#')))
        return absl::OkStatus();
      if (!edge)
        return InputError(
            "the line is not two ids and a dictionary; if ids hold spaces, "
            "write it with delimiter='\\t'");
      const std::string_view value =
          options().unweighted ? "1"
                               : Attribute(edge->attributes, key).value_or("1");
      WEFT_ASSIGN_OR_RETURN(const float weight, ParseWeight(value));
      return chunk.edges.Add(edge->ids.left, edge->ids.right, weight);
    });
  }
};

OpenedReader OpenNetworkX(Workspace& /*workspace*/, LineStream lines,
                          const ReadOptions& given) {
  WEFT_ASSIGN_OR_RETURN(const TextSample sample, lines.Sample());
  ReadOptions options = given;
  if (options.left.size() + options.right.size() > 0 &&
      (options.left != "1" || options.right != "2"))
    return UsageError(
        "%s: in a NetworkX edge list the ids come first (--format edges reads "
        "it as a table)",
        lines.name());
  if (options.weight.empty()) options.weight = WeightKey(sample.text);
  if (options.weight != "weight" &&
      sample.text.find("'" + options.weight + "':") == std::string::npos)
    return UsageError("%s: the first edges have no attribute %s", lines.name(),
                      Quoted(options.weight));
  return std::make_unique<NetworkXReader>(std::move(lines), options);
}

}  // namespace

const TextFormat kNetworkXFormat = {.name = "networkx",
                                    .recognises = IsNetworkX,
                                    .open = OpenNetworkX,
                                    .has_columns = true};

}  // namespace weft
