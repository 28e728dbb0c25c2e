#include "tools/cli/cluster_table.h"

#include <algorithm>
#include <map>

#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "nlohmann/json.hpp"

#include "io/graph.h"
#include "io/largest.h"
#include "io/read/text.h"

namespace weft {

std::string ClusterTable(const std::string& summary_json) {
  using Json = nlohmann::json;
  const Json summary = Json::parse(summary_json);
  constexpr size_t kMostClusters = 20;
  constexpr size_t kTextColumns = 52;
  const Json& sizes = summary["cluster_sizes"];
  const Json& typical = summary["characteristic"];
  std::string table = absl::StrFormat(
      "%7s %9s %9s  characteristic %s vertices\n", "cluster", "left", "right",
      SideName(Other(SideNamed(summary["side"].get<std::string>()))));
  std::map<std::string, std::string> known;
  const char* const other =
      SideName(Other(SideNamed(summary["side"].get<std::string>())));
  for (const Json& pair :
       summary.value(Json::json_pointer("/names") / other, Json::array()))
    known[pair[0]] = pair[1];
  const size_t count = sizes["left"].size();
  for (const size_t c :
       LargestOf(sizes[summary["side"].get<std::string>()], kMostClusters)) {
    std::string names;
    for (const Json& id : c < typical.size() ? typical[c] : Json::array()) {
      const std::string quoted =
          Quoted(known.try_emplace(id, id).first->second);
      if (!names.empty() && names.size() + quoted.size() > kTextColumns) break;
      names +=
          (names.empty() ? "" : ", ") + quoted.substr(1, quoted.size() - 2);
    }
    absl::StrAppendFormat(&table, "%7d %9s %9s  %s\n", c,
                          sizes["left"][c].dump(), sizes["right"][c].dump(),
                          names);
  }
  if (count > kMostClusters)
    absl::StrAppendFormat(&table, "and %d more\n", count - kMostClusters);
  if (const auto changes = summary.find("previous"); changes != summary.end()) {
    const auto count_of = [&](const char* key) {
      return changes->at(key).dump();
    };
    absl::StrAppendFormat(
        &table,
        "since the previous result: %s kept, %s moved, %s came, %s went\n",
        count_of("kept"), count_of("moved"), count_of("came"),
        count_of("went"));
  }
  return table;
}

std::string ScoresTable(const std::string& scores_tsv) {
  std::string table;
  for (const absl::string_view line :
       absl::StrSplit(scores_tsv, '\n', absl::SkipEmpty())) {
    for (const absl::string_view cell : absl::StrSplit(line, '\t'))
      absl::StrAppendFormat(&table, " %10s", cell);
    table += '\n';
  }
  return table;
}

void TellOfResult(Console& console, const std::string& directory,
                  const std::string& summary_json) {
  using Json = nlohmann::ordered_json;
  // The lists can be long, and the record has none. The parser leaves a mark
  // where it drops the last list of an object.
  const Json summary = Json::parse(
      summary_json, [](int depth, Json::parse_event_t event, const Json&) {
        return depth == 0 || event != Json::parse_event_t::array_start;
      });
  Json figures = {{"output", directory}};
  for (const char* key :
       {"run_id", "method", "k", "modularity", "graph", "previous", "check"}) {
    if (summary.contains(key)) figures[key] = summary[key];
  }
  if (figures.contains("previous")) figures["previous"].erase("largest_moves");
  if (figures.contains("check")) {
    for (const char* list : {"stability", "lift"}) figures["check"].erase(list);
  }
  console.Record(figures);
  if (console.shows()) console.Show(ClusterTable(summary_json));
  console.Say("wrote " + directory);
}

}  // namespace weft
