#include "tools/result/result_directory.h"

#include <charconv>
#include <filesystem>
#include <set>

#include "absl/container/flat_hash_map.h"

#include "engine/rows.h"
#include "io/labels/label_table.h"
#include "io/system/paged_array.h"

namespace weft {
namespace {

constexpr const char* kSummaryFile = "summary.json";

std::string LabelsFile(Side side) {
  return absl::StrFormat("%s.tsv", SideName(side));
}

absl::StatusOr<TypicalIds> NameTypicalVertices(const Store& store, Side side,
                                               const Clustering& clustering) {
  absl::flat_hash_map<uint32_t, std::string> ids;
  for (const auto& cluster : clustering.typical) {
    for (const TypicalVertex& typical : cluster) ids[typical.vertex];
  }
  WEFT_RETURN_IF_ERROR(
      store.ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        if (const auto found = ids.find(vertex); found != ids.end())
          found->second = id;
      }));
  TypicalIds named;
  for (const auto& cluster : clustering.typical) {
    named.emplace_back();
    for (const TypicalVertex& typical : cluster)
      named.back().push_back(ids[typical.vertex]);
  }
  return named;
}

}  // namespace

absl::StatusOr<bool> IsResultDirectory(const std::string& path) {
  const std::set<std::string> names = {kSummaryFile, LabelsFile(Side::kLeft),
                                       LabelsFile(Side::kRight)};
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    if (!entry.is_regular_file(error) ||
        !names.contains(entry.path().filename()))
      return false;
  }
  if (error || !std::filesystem::exists(path + "/" + kSummaryFile, error)) return false;
  WEFT_ASSIGN_OR_RETURN(const File summary, File::Open(path + "/" + kSummaryFile));
  std::string head(64, '\0');
  WEFT_RETURN_IF_ERROR(summary.Read(head.data(), head.size()).status());
  return head.find(kResultFormatName) != std::string::npos;
}

absl::Status WriteLabels(Engine& engine, const Clustering& clustering,
                         Side side, const File& file) {
  // The order of the ids is not that of the columns.
  WEFT_ASSIGN_OR_RETURN(
      auto labels,
      PagedArray<int32_t>::Create(engine.workspace(), engine.vertices(side),
                                  engine.workspace().ledger().available() / 2));
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t vertex, int32_t label) { labels.Mutable(vertex) = label; },
      clustering.labels[side]));

  FileWriter writer(file);
  writer.Write("id\tcluster\n");
  std::string line;
  WEFT_RETURN_IF_ERROR(
      engine.store().ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        line.clear();
        AppendField(id, line);
        line += '\t';
        char digits[16];
        line.append(
            digits,
            std::to_chars(digits, std::end(digits), labels.Get(vertex)).ptr) +=
            '\n';
        if (labels.status().ok()) writer.Write(line);
      }));
  WEFT_RETURN_IF_ERROR(labels.status());
  return writer.Flush();
}

absl::StatusOr<TypicalIds> WriteResult(Engine& engine,
                                       const ClusterOptions& options,
                                       const Clustering& clustering,
                                       Directory& directory) {
  engine.BeginPhase("write");
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(LabelsFile(side)));
    WEFT_RETURN_IF_ERROR(WriteLabels(engine, clustering, side, file));
  }
  WEFT_ASSIGN_OR_RETURN(
      TypicalIds typical,
      NameTypicalVertices(engine.store(), Other(options.side), clustering));
  WEFT_ASSIGN_OR_RETURN(const File summary, directory.Create(kSummaryFile));
  WEFT_RETURN_IF_ERROR(
      summary.Append(SummaryJson(engine, options, clustering, typical)));
  return typical;
}

}  // namespace weft
