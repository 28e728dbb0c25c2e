#include "tools/library/result/names.h"

#include <filesystem>

#include "io/largest.h"
#include "io/read/table/described_columns.h"
#include "io/read/table/rows.h"

namespace weft {
namespace {

// No name is shown in full beyond this, and names must fit the summary's
// memory.
constexpr size_t kMostNameBytes = 160;
constexpr size_t kMostNamedClusters = 250;

std::string Shortened(std::string name) {
  if (name.size() <= kMostNameBytes) return name;
  size_t size = kMostNameBytes;
  while (size > 0 && (name[size] & 0xC0) == 0x80) --size;
  return name.substr(0, size) + "…";
}

}  // namespace

absl::Status CheckNames(Workspace& workspace, const std::string& path,
                        size_t results) {
  std::error_code ignored;
  const std::filesystem::file_status file =
      std::filesystem::status(path, ignored);
  if (path.empty() || is_regular_file(file) ||
      workspace.tables().named.contains(path))
    return absl::OkStatus();
  if (path != "-" && (!exists(file) || is_directory(file)))
    return InputError("%s: there is no such file of names", path);
  return results > 1 ? UsageError(
                           "%s: names for several results must be in a file, "
                           "not a pipe",
                           path)
                     : absl::OkStatus();
}

absl::Status ReadNames(Workspace& workspace, const std::string& path,
                       Names& names) {
  size_t found = 0;
  std::optional<NameColumns> columns;
  bool runs_on = false;
  WEFT_RETURN_IF_ERROR(ForEachTableRow(
      workspace, path,
      [&](const TableLayout& layout,
          const std::vector<std::string_view>& fields) {
        if (!columns) {
          columns = FindNameColumns(layout);
          runs_on = TextRunsOn(layout);
        }
        const auto [id, name] = *columns;
        if (fields.size() <= std::max(id, name) || fields[name].empty())
          return absl::OkStatus();
        if (const auto entry = names.find(std::string(fields[id]));
            entry != names.end()) {
          entry->second = Shortened(runs_on ? JoinFields(fields, name)
                                            : std::string(fields[name]));
          ++found;
        }
        return absl::OkStatus();
      }));
  if (found == 0)
    workspace.progress().Notice(path + " names none of the ids that are shown");
  return absl::OkStatus();
}

absl::StatusOr<PerSide<Names>> NamesFor(Workspace& workspace,
                                        const PerSide<std::string>& paths,
                                        Side side, const Summary& summary) {
  PerSide<Names> names;
  for (const auto& [key, own] : {std::pair("characteristic", Other(side)),
                                 {"typical", side},
                                 {"heaviest", side}}) {
    if (paths[own].empty() || !summary.contains(key)) continue;
    for (const Summary& cluster : summary[key]) {
      for (const Summary& id : cluster) names[own][id];
    }
  }
  for (const Side each : kSides) {
    const Summary::json_pointer kept(std::string("/names/") + SideName(each));
    for (const Summary& pair : summary.value(kept, Summary::array()))
      names[each][pair.at(0)] = pair.at(1);
    if (!paths[each].empty())
      WEFT_RETURN_IF_ERROR(ReadNames(workspace, paths[each], names[each]));
    std::erase_if(names[each],
                  [](const auto& entry) { return entry.second.empty(); });
  }
  return names;
}

absl::Status AddNames(Workspace& workspace, const PerSide<std::string>& paths,
                      Side side, Summary& summary) {
  if (paths.left.empty() && paths.right.empty()) return absl::OkStatus();
  Summary shown = Summary::object();
  for (const size_t c : LargestOf(summary["cluster_sizes"][SideName(side)],
                                  kMostNamedClusters)) {
    for (const char* key : {"characteristic", "typical"}) {
      if (c < summary[key].size()) shown[key].push_back(summary[key][c]);
    }
  }
  WEFT_ASSIGN_OR_RETURN(const PerSide<Names> names,
                        NamesFor(workspace, paths, side, shown));
  for (const Side each : kSides) {
    Summary& list = summary["names"][SideName(each)] = Summary::array();
    for (const auto& [id, name] : names[each])
      list.push_back(Summary::array({id, name}));
  }
  return absl::OkStatus();
}

}  // namespace weft
