#include "tools/library/report/report.h"

#include <filesystem>

#include "io/file/output_file.h"
#include "io/read/table/described_columns.h"
#include "io/read/table/rows.h"
#include "tools/library/report/sections.h"
#include "tools/library/result/saved_result.h"

namespace weft {
namespace {

constexpr std::string_view kPageStart = R"(<!doctype html>
<html lang=en><meta charset=utf-8><meta name=generator content=weft>
)";

constexpr const char* kPageHead =
    R"(<meta http-equiv=Content-Security-Policy content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name=viewport content="width=device-width"><title>weft report</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
       max-width: 1000px; margin: 2em auto; padding: 0 1em }
h1 { margin-bottom: 0 }
h2 { margin: 1.8em 0 .5em; font-size: 1.2em }
.note, figcaption { color: #586374; font-size: .9em; margin: .3em 0; overflow-wrap: anywhere }
.verdict { padding: .6em .9em; border-left: 4px solid #8a94a3; background: #f3f5f8 }
.verdict.structure { border-color: #2e7d4f; background: #edf7f0 }
.verdict.none { border-color: #b3392b; background: #fbefed }
.facts { display: flex; flex-wrap: wrap; gap: .5em 2.5em; margin: 1em 0; color: #586374 }
.facts b { display: block; font-size: 1.4em; color: #1c2430 }
.pictures { display: flex; gap: 1.5em }
figure { flex: 1; margin: 0 }
img { width: 100%; aspect-ratio: 1; image-rendering: pixelated; outline: 1px solid #c9d1dc }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .3em .6em; text-align: left; border-bottom: 1px solid #e3e8ef }
th { color: #586374; font-size: .85em }
.n { text-align: right; white-space: nowrap }
.bars { width: 110px; min-width: 60px }
.bar { height: .7em; min-width: 1px; background: #3a6ea8 }
bdi { display: inline-block; background: #edf1f7; border-radius: 3px; padding: 0 .35em;
      margin: 1px 0; font-size: .9em; overflow-wrap: anywhere }
.flows th, .flows td { width: 2.2em; padding: .3em .1em; text-align: center; font-size: .8em;
                       border: 1px solid #fff }
.tree, .tree ul { list-style: none; padding-left: 1.2em; border-left: 1px solid #c9d1dc }
svg { max-width: 700px; font-size: 11px; text-anchor: middle }
svg path { fill: none; stroke: #c9d1dc }
svg polyline { fill: none; stroke: #3a6ea8; stroke-width: 2 }
svg circle { fill: #08306b }
</style>
)";

// Keeps only the names of the ids in `clusters`, so the table may be of any
// size.
absl::StatusOr<Names> ReadNames(Workspace& workspace, const std::string& path,
                                const Summary& clusters) {
  Names names;
  if (path.empty()) return names;
  for (const Summary& cluster : clusters) {
    for (const Summary& id : cluster) names[id];
  }
  size_t found = 0;
  std::optional<PerSide<size_t>> columns;
  bool runs_on = false;
  WEFT_RETURN_IF_ERROR(ForEachTableRow(
      workspace, path,
      [&](const TableLayout& layout,
          const std::vector<std::string_view>& fields) {
        if (!columns) {
          columns = {IdColumn(layout), NameColumn(layout)};
          runs_on = TextRunsOn(layout);
        }
        const auto [id, name] = *columns;
        if (fields.size() <= std::max(id, name) || fields[name].empty())
          return absl::OkStatus();
        if (const auto entry = names.find(std::string(fields[id]));
            entry != names.end()) {
          entry->second =
              runs_on ? JoinFields(fields, name) : std::string(fields[name]);
          ++found;
        }
        return absl::OkStatus();
      }));
  std::erase_if(names, [](const auto& entry) { return entry.second.empty(); });
  if (found == 0)
    workspace.progress().Notice(
        path + " names none of the vertices that the report shows");
  return names;
}

absl::StatusOr<std::string> MakeReport(Workspace& workspace,
                                       const SavedResult& result,
                                       const PerSide<std::string>& names) {
  using Html = absl::StatusOr<std::string>;
  WEFT_ASSIGN_OR_RETURN(const File file, result.OpenFile(kPictureFile));
  WEFT_ASSIGN_OR_RETURN(const JsonDocument picture,
                        ReadJson(file, workspace.ledger()));
  WEFT_ASSIGN_OR_RETURN(const std::string matrix,
                        result.Interpret(kPictureFile, [&]() -> Html {
                          return MatrixSection(picture.json);
                        }));
  WEFT_ASSIGN_OR_RETURN(const std::string flows,
                        result.Interpret(kPictureFile, [&]() -> Html {
                          return FlowsSection(picture.json);
                        }));
  return result.Interpret(kSummaryFile, [&]() -> Html {
    const Summary& summary = result.summary();
    PerSide<Names> known;
    for (const Side side : kSides) {
      WEFT_ASSIGN_OR_RETURN(
          known[side],
          ReadNames(workspace, names[side],
                    summary.at(side == result.side() ? "heaviest"
                                                     : "characteristic")));
    }
    return std::string(kPageStart) + kPageHead + OverviewSection(summary) +
           matrix + ChangesSection(summary) + SizesSection(summary) +
           LevelsSection(summary) + ClustersSection(summary, known) + flows +
           ChoiceSection(summary) + SweepSection(summary) +
           TreeSection(summary) + CostsSection(summary) + "\n</html>\n";
  });
}

// Whether the file at `path` is a page that MakeReport() made.
absl::StatusOr<bool> IsReport(const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const File file, File::Open(path));
  std::string start(kPageStart.size(), '\0');
  WEFT_RETURN_IF_ERROR(file.Read(start.data(), start.size()).status());
  return start == kPageStart;
}

}  // namespace

absl::StatusOr<std::string> PublishReport(Workspace& workspace,
                                          const std::string& result,
                                          const PerSide<std::string>& names,
                                          bool force, std::string path) {
  WEFT_ASSIGN_OR_RETURN(
      const SavedResult saved,
      SavedResult::Open(result, workspace.ledger(), SavedResult::Lists::kKept));
  if (path.empty()) path = saved.PathOf(kReportFile);
  std::error_code ignored;
  WEFT_ASSIGN_OR_RETURN(
      const bool may_replace,
      std::filesystem::is_regular_file(path, ignored) ? IsReport(path) : true);
  if (!may_replace)
    return UsageError(
        "weft did not write %s, so even --force will not replace it", path);
  WEFT_ASSIGN_OR_RETURN(const auto output, OutputFile::Begin(path, force));
  WEFT_ASSIGN_OR_RETURN(const std::string page,
                        MakeReport(workspace, saved, names));
  WEFT_RETURN_IF_ERROR(output->file().Append(page));
  WEFT_RETURN_IF_ERROR(output->Publish());
  return path;
}

}  // namespace weft
