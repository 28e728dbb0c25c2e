#include "tools/library/result/result_directory.h"

#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"

#include "algorithms/run/methods.h"
#include "io/file/output_paths.h"
#include "tools/library/result/model_file.h"
#include "tools/library/result/saved_result.h"
#include "tools/library/result/vertex_table.h"

namespace weft {
namespace {

absl::Status WriteTables(Engine& engine, const Method& method,
                         const ClusterRun& run, Side side,
                         Directory& directory) {
  WEFT_ASSIGN_OR_RETURN(const File labels, directory.Create(LabelsFile(side)));
  WEFT_RETURN_IF_ERROR(WriteLabels(engine, LabelsOf(run, side), labels));
  if (run.top[side].width > 0) {
    WEFT_ASSIGN_OR_RETURN(const File top,
                          directory.Create(TableFile(side, kTopTable)));
    WEFT_RETURN_IF_ERROR(
        WriteLabels(engine, {.side = side, .top = &run.top[side]}, top));
  }
  const std::vector<VertexColumn>& columns =
      run.clustering.findings.table[side];
  if (columns.empty()) return absl::OkStatus();
  WEFT_ASSIGN_OR_RETURN(const File table,
                        directory.Create(TableFile(side, method.table)));
  return WriteColumns(engine, columns, run.numbering, side, table);
}

absl::Status WritePicture(const Picture& picture, Directory& directory) {
  WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(kPictureFile));
  // The counts are too many to make a JSON value of each.
  return file.Append(absl::StrFormat(
      R"({"stride":%d,"rows":%d,"columns":%d,"before":[%s],"after":[%s],)"
      R"("flow_clusters":%d,"flows":%s})"
      "\n",
      picture.stride, picture.cells.left, picture.cells.right,
      absl::StrJoin(picture.before, ","), absl::StrJoin(picture.after, ","),
      picture.flow_clusters, Summary(picture.flows).dump()));
}

}  // namespace

std::vector<std::string> ResultFiles() {
  std::vector<std::string> files = {kSummaryFile, kModelFile, kPictureFile,
                                    kReportFile};
  for (const Side side : kSides) {
    files.push_back(LabelsFile(side));
    files.push_back(TableFile(side, kTopTable));
    for (const Method* method : Methods()) {
      if (method->table != nullptr)
        files.push_back(TableFile(side, method->table));
    }
  }
  return files;
}

absl::StatusOr<bool> IsResultDirectory(const std::string& path) {
  std::vector<std::string> files = ResultFiles();
  files.push_back(StagingName(kReportFile));
  return HoldsOnly(path, kResultFormatName, files);
}

absl::StatusOr<std::string> WriteResult(Engine& engine, const Method& method,
                                        const ClusterOptions& options,
                                        const Provenance& provenance,
                                        const ClusterRun& run,
                                        Directory& directory) {
  const Model& model = run.clustering.model;
  Summary model_entry;
  if (!model.empty()) {
    WEFT_ASSIGN_OR_RETURN(model_entry,
                          WriteModel(engine, model, options.side, directory));
  }
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(WriteTables(engine, method, run, side, directory));
  WEFT_RETURN_IF_ERROR(
      WritePicture(run.description.value().picture, directory));

  WEFT_ASSIGN_OR_RETURN(Summary summary,
                        Summarise(engine, method, options, provenance, run));
  AddMessagesAndCosts(engine, summary);
  if (!model.empty()) summary["model"] = model_entry;
  std::string text = ToText(summary);
  WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(kSummaryFile));
  WEFT_RETURN_IF_ERROR(file.Append(text));
  return text;
}

}  // namespace weft
