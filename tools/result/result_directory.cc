#include "tools/result/result_directory.h"

#include "absl/container/flat_hash_map.h"

#include "tools/result/model_file.h"
#include "tools/result/saved_result.h"
#include "tools/result/vertex_table.h"

namespace weft {
namespace {

absl::StatusOr<TypicalIds> NameVertices(
    const Store& store, Side side,
    const std::vector<std::vector<uint32_t>>& clusters) {
  absl::flat_hash_map<uint32_t, std::string> ids;
  for (const auto& cluster : clusters) {
    for (const uint32_t vertex : cluster) ids[vertex];
  }
  WEFT_RETURN_IF_ERROR(
      store.ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        if (const auto found = ids.find(vertex); found != ids.end())
          found->second = id;
      }));
  TypicalIds named;
  for (const auto& cluster : clusters) {
    named.emplace_back();
    for (const uint32_t vertex : cluster) named.back().push_back(ids[vertex]);
  }
  return named;
}

absl::Status WriteTables(Engine& engine, const Clustering& clustering,
                         Side side, Directory& directory) {
  WEFT_ASSIGN_OR_RETURN(const File labels, directory.Create(LabelsFile(side)));
  WEFT_RETURN_IF_ERROR(WriteLabels(engine, clustering, side, labels));
  if (clustering.positions[side].rows() == 0) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(const File order, directory.Create(OrderFile(side)));
  return WritePositions(engine, clustering.positions[side], side, order);
}

absl::Status WritePicture(const Picture& picture, Directory& directory) {
  const Summary json = {{"stride", picture.stride},
                        {"rows", picture.cells.left},
                        {"columns", picture.cells.right},
                        {"before", picture.before},
                        {"after", picture.after},
                        {"flow_clusters", picture.flow_clusters},
                        {"flows", picture.flows}};
  WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(kPictureFile));
  return file.Append(json.dump() + "\n");
}

}  // namespace

absl::StatusOr<bool> IsResultDirectory(const std::string& path) {
  return HoldsOnly(path, kResultFormatName,
                   {LabelsFile(Side::kLeft), LabelsFile(Side::kRight),
                    OrderFile(Side::kLeft), OrderFile(Side::kRight), kModelFile,
                    kPictureFile, kReportFile, StagingName(kReportFile)});
}

absl::StatusOr<Summary> WriteResult(Engine& engine,
                                    const ClusterOptions& options,
                                    const Clustering& clustering,
                                    Directory& directory) {
  engine.BeginPhase("write");
  PerSide<TypicalIds> typical;
  for (const Side side : kSides) {
    WEFT_RETURN_IF_ERROR(WriteTables(engine, clustering, side, directory));
    WEFT_ASSIGN_OR_RETURN(
        typical[side],
        NameVertices(engine.store(), side, clustering.typical[side]));
  }
  WEFT_RETURN_IF_ERROR(WritePicture(clustering.picture, directory));
  WEFT_ASSIGN_OR_RETURN(
      const Summary model,
      clustering.model.empty()
          ? Summary()
          : WriteModel(engine, clustering.model, options.side, directory));
  Summary summary = Summarise(engine, options, clustering, typical);
  if (!model.is_null()) summary["model"] = model;
  WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(kSummaryFile));
  WEFT_RETURN_IF_ERROR(file.Append(ToText(summary)));
  return summary;
}

}  // namespace weft
