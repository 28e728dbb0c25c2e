#include "tools/library/report/report.h"

#include <filesystem>

#include "absl/strings/str_split.h"

#include "io/file/output_file.h"
#include "io/read/text.h"
#include "tools/library/report/html.h"
#include "tools/library/report/sections.h"
#include "tools/library/result/saved_result.h"

namespace weft {
namespace {

constexpr std::string_view kPageStart = R"(<!doctype html>
<html lang=en><meta charset=utf-8><meta name=generator content=weft>
)";

constexpr const char* kPageHead =
    R"(<meta http-equiv=Content-Security-Policy content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name=viewport content="width=device-width">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff;
       max-width: 1000px; margin: 2em auto; padding: 0 1em }
h1 { margin-bottom: 0; line-height: 1.2; overflow-wrap: anywhere }
h2 { margin: 1.8em 0 .5em; font-size: 1.2em }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 300px), 1fr)); gap: 1em; margin-top: 1em }
.card .note > span:not(.number) { white-space: nowrap }
.card { border: 1px solid #d9dfe8; border-radius: 6px; padding: .7em .9em; break-inside: avoid }
.card h3 { margin: 0; font-size: 1em; overflow-wrap: anywhere }
.card table { width: 100%; table-layout: fixed; margin: .4em 0; font-size: .88em }
.card th, .card td { padding: .12em .2em; border: 0; font-weight: normal }
.card td:first-child { overflow: hidden; text-overflow: ellipsis; white-space: nowrap }
.card .n { width: 3.1em }
.card .bars { width: 20%; min-width: 0 }
.card .share .bar { height: .3em; margin: .3em 0 }
.number { color: #586374; font-weight: normal }
.shaky { color: #a2382c }
.wide, .flows { display: block; overflow-x: auto }
summary { cursor: pointer; margin-top: 1em }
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
.flows th, .flows td { width: 2.2em; padding: .3em .1em; text-align: center; font-size: .8em;
                       border: 1px solid #fff }
.tree, .tree ul { list-style: none; padding-left: 1.2em; border-left: 1px solid #c9d1dc }
svg { max-width: 700px; font-size: 11px; text-anchor: middle }
svg path { fill: none; stroke: #c9d1dc }
svg polyline { fill: none; stroke: #3a6ea8; stroke-width: 2 }
svg circle { fill: #08306b }
.map { font-size: 15px }
.map line { stroke: #b9c6d8 }
.map circle { fill: #dbe7f5; stroke: #3a6ea8 }
.map text { paint-order: stroke; stroke: #fff; stroke-width: 3px }
</style>
)";

// The request's, or else the names of the input's columns.
absl::StatusOr<PerSide<std::string>> SideWords(const ReportRequest& request,
                                               const Summary& summary) {
  PerSide<std::string> words;
  if (!request.sides.empty()) {
    const std::vector<std::string> given =
        absl::StrSplit(request.sides, ',', absl::SkipWhitespace());
    if (given.size() != 2)
      return UsageError(
          "--sides takes two words with a comma between them, such as "
          "users,artists");
    return PerSide<std::string>{Escaped(Trim(given[0])),
                                Escaped(Trim(given[1]))};
  }
  for (const Side side : kSides) {
    const std::string column =
        summary.value(Summary::json_pointer("/reading") / SideName(side), "");
    words[side] = column.empty() || ParseCount(column)
                      ? SideName(side) + std::string(" vertices")
                      : Escaped(column);
  }
  return words;
}

absl::StatusOr<std::string> MakeReport(Workspace& workspace,
                                       const SavedResult& result,
                                       const ReportRequest& request) {
  using Html = absl::StatusOr<std::string>;
  WEFT_ASSIGN_OR_RETURN(const File file, result.OpenFile(kPictureFile));
  WEFT_ASSIGN_OR_RETURN(const JsonDocument picture,
                        ReadJson(file, workspace.ledger()));
  return result.Interpret(kSummaryFile, [&]() -> Html {
    const Summary& summary = result.summary();
    WEFT_ASSIGN_OR_RETURN(
        const Describer clusters,
        Describer::Create(workspace, result,
                          {request.result, request.left_names,
                           request.right_names, request.cluster_names}));
    WEFT_ASSIGN_OR_RETURN(const PerSide<std::string> sides,
                          SideWords(request, summary));
    const Subject subject = {summary, clusters, sides[result.side()],
                             sides[Other(result.side())]};
    WEFT_ASSIGN_OR_RETURN(const std::string map,
                          result.Interpret(kPictureFile, [&]() -> Html {
                            return MapSection(subject, picture.json);
                          }));
    WEFT_ASSIGN_OR_RETURN(const std::string matrices,
                          result.Interpret(kPictureFile, [&]() -> Html {
                            return FlowsSection(picture.json) +
                                   MatrixSection(picture.json);
                          }));
    const std::string title =
        !request.title.empty()
            ? Escaped(request.title)
            : absl::StrFormat("%s %s of %s%s", Grouped(summary.at("k")),
                              summary.at("k") == 1 ? "cluster" : "clusters",
                              subject.members,
                              subject.others.ends_with(" vertices")
                                  ? ""
                                  : ", by their " + subject.others);
    return absl::StrFormat("%s%s<title>%s</title><h1>%s</h1>",
                           std::string(kPageStart), kPageHead, title, title) +
           OverviewSection(subject) + ClustersSection(subject) + map +
           NestingSection(subject) + LevelsSection(summary) +
           TreeSection(summary) + ChangesSection(summary) +
           ChoiceSection(summary) + SweepSection(summary) +
           SizesSection(summary) + matrices + MethodSection(summary) +
           CostsSection(summary) + "\n</html>\n";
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
                                          const ReportRequest& request) {
  WEFT_ASSIGN_OR_RETURN(const SavedResult saved,
                        SavedResult::Open(request.result, workspace.ledger(),
                                          SavedResult::Lists::kKept));
  const std::string path =
      request.page.empty() ? saved.PathOf(kReportFile) : request.page;
  std::error_code ignored;
  WEFT_ASSIGN_OR_RETURN(
      const bool may_replace,
      std::filesystem::is_regular_file(path, ignored) ? IsReport(path) : true);
  if (!may_replace)
    return UsageError(
        "weft did not write %s, so even --force will not replace it", path);
  WEFT_ASSIGN_OR_RETURN(const auto output,
                        OutputFile::Begin(path, request.force));
  WEFT_ASSIGN_OR_RETURN(const std::string page,
                        MakeReport(workspace, saved, request));
  WEFT_RETURN_IF_ERROR(output->file().Append(page));
  WEFT_RETURN_IF_ERROR(output->Publish());
  return path;
}

}  // namespace weft
