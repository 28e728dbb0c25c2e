#include "tools/result/result_directory.h"

#include <filesystem>
#include <set>

#include "absl/container/flat_hash_map.h"

#include "tools/result/vertex_table.h"

namespace weft {
namespace {

constexpr const char* kSummaryFile = "summary.json";

std::string OrderFile(Side side) {
  return absl::StrFormat("%s-order.tsv", SideName(side));
}

absl::StatusOr<TypicalIds> NameTypicalVertices(const Store& store, Side side,
                                               const Clustering& clustering) {
  absl::flat_hash_map<uint32_t, std::string> ids;
  for (const auto& cluster : clustering.typical) {
    for (const uint32_t vertex : cluster) ids[vertex];
  }
  WEFT_RETURN_IF_ERROR(
      store.ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        if (const auto found = ids.find(vertex); found != ids.end())
          found->second = id;
      }));
  TypicalIds named;
  for (const auto& cluster : clustering.typical) {
    named.emplace_back();
    for (const uint32_t vertex : cluster) named.back().push_back(ids[vertex]);
  }
  return named;
}

}  // namespace

std::string LabelsFile(Side side) {
  return absl::StrFormat("%s.tsv", SideName(side));
}

absl::StatusOr<bool> IsResultDirectory(const std::string& path) {
  const std::set<std::string> names = {
      kSummaryFile, LabelsFile(Side::kLeft), LabelsFile(Side::kRight),
      OrderFile(Side::kLeft), OrderFile(Side::kRight)};
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(path, error)) {
    if (!entry.is_regular_file(error) ||
        !names.contains(entry.path().filename()))
      return false;
  }
  if (error || !std::filesystem::exists(path + "/" + kSummaryFile, error))
    return false;
  WEFT_ASSIGN_OR_RETURN(const File summary,
                        File::Open(path + "/" + kSummaryFile));
  std::string head(64, '\0');
  WEFT_RETURN_IF_ERROR(summary.Read(head.data(), head.size()).status());
  return head.find(kResultFormatName) != std::string::npos;
}

absl::StatusOr<TypicalIds> WriteResult(Engine& engine,
                                       const ClusterOptions& options,
                                       const Clustering& clustering,
                                       Directory& directory) {
  engine.BeginPhase("write");
  for (const Side side : kSides) {
    WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(LabelsFile(side)));
    WEFT_RETURN_IF_ERROR(WriteLabels(engine, clustering, side, file));
    if (clustering.positions[side].rows() == 0) continue;
    WEFT_ASSIGN_OR_RETURN(const File order, directory.Create(OrderFile(side)));
    WEFT_RETURN_IF_ERROR(
        WritePositions(engine, clustering.positions[side], side, order));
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
