// The calls of weft/cluster.h that work on a saved result.

#include <charconv>

#include "weft/cluster.h"

#include "io/file/output_directory.h"
#include "io/file/tree.h"
#include "io/labels/label_table.h"
#include "io/labels/own_table.h"
#include "io/read/text.h"
#include "tools/library/calls/call.h"
#include "tools/library/result/result_directory.h"
#include "tools/library/result/saved_result.h"

namespace weft {
namespace {

absl::Status VisitLabels(
    Workspace& workspace, const std::string& path,
    absl::FunctionRef<void(std::string_view id, int32_t cluster)> visit) {
  const auto take = [&](std::string_view id, std::string_view name,
                        float /*weight*/) {
    int32_t cluster = 0;
    const auto [end, error] =
        std::from_chars(name.begin(), name.end(), cluster);
    if (error != std::errc() || end != name.end())
      return InputError("%s: %s is not a cluster", path, Quoted(name));
    visit(id, cluster);
    return absl::OkStatus();
  };
  return ReadLabelTable(workspace, path, [&](const EdgeBatch& batch) {
    return batch.ForEach(take);
  });
}

absl::StatusOr<LabelArrays> ReadSide(Workspace& workspace,
                                     const SavedResult& saved, Side side,
                                     bool is_top) {
  const std::string path =
      saved.PathOf(is_top ? TableFile(side, kTopTable) : LabelsFile(side));
  LabelArrays arrays;
  if (is_top && !Exists(path)) return arrays;
  WEFT_RETURN_IF_ERROR(
      VisitLabels(workspace, path, [&](std::string_view id, int32_t cluster) {
        arrays.ids.emplace_back(id);
        arrays.clusters.push_back(cluster);
      }));
  if (arrays.ids.size() < saved.vertices(side))
    workspace.progress().Warn(absl::StrFormat(
        "%s lists only %d of the %d vertices, so it was edited or cut short",
        path, arrays.ids.size(), saved.vertices(side)));
  WEFT_ASSIGN_OR_RETURN((is_top ? arrays.shares : arrays.confidence),
                        ReadThirdColumn(workspace, path));
  const Summary types = saved.summary().value("id_types", Summary::object());
  arrays.id_type = types.value(SideName(side), arrays.id_type);
  return arrays;
}

absl::Status CopyFile(Workspace& workspace, const std::string& path,
                      const File& copy) {
  WEFT_ASSIGN_OR_RETURN(InputStream input, InputStream::Open(path, workspace));
  return input.CopyTo(copy, workspace).status();
}

}  // namespace

absl::Status ReadLabels(
    const std::string& result, GraphSide side,
    const std::function<void(std::string_view id, int32_t cluster)>& visit,
    const Resources& resources) {
  return Call(resources, [&](Workspace& workspace) -> absl::Status {
    WEFT_ASSIGN_OR_RETURN(const SavedResult saved,
                          SavedResult::Open(result, workspace.ledger()));
    return VisitLabels(workspace, saved.PathOf(LabelsFile(ToSide(side))),
                       visit);
  });
}

absl::StatusOr<ResultInfo> ReadResult(const std::string& result,
                                      const Resources& resources) {
  return Call(
      resources, [&](Workspace& workspace) -> absl::StatusOr<ResultInfo> {
        WEFT_ASSIGN_OR_RETURN(const SavedResult saved,
                              SavedResult::Open(result, workspace.ledger(),
                                                SavedResult::Lists::kKept));
        workspace.progress().Begin("read labels");
        return saved.Interpret(
            kSummaryFile, [&]() -> absl::StatusOr<ResultInfo> {
              ResultInfo info = {saved.summary().at("k"),
                                 ToText(saved.summary())};
              for (const auto& [arrays, side, is_top] :
                   {std::tuple(&info.left, Side::kLeft, false),
                    {&info.right, Side::kRight, false},
                    {&info.left_top, Side::kLeft, true},
                    {&info.right_top, Side::kRight, true}}) {
                WEFT_ASSIGN_OR_RETURN(*arrays,
                                      ReadSide(workspace, saved, side, is_top));
              }
              return info;
            });
      });
}

absl::Status CopyResult(const std::string& result, const std::string& copy,
                        bool force, const Resources& resources) {
  if (copy.empty()) return UsageError("a result needs a directory");
  return Call(resources, [&](Workspace& workspace) -> absl::Status {
    WEFT_ASSIGN_OR_RETURN(const SavedResult saved,
                          SavedResult::Open(result, workspace.ledger()));
    WEFT_ASSIGN_OR_RETURN(
        const auto output,
        OutputDirectory::Begin(copy, force, IsResultDirectory));
    workspace.progress().Begin("write");
    for (const std::string& name : ResultFiles()) {
      if (!Exists(saved.PathOf(name))) continue;
      WEFT_ASSIGN_OR_RETURN(const File file, output->Create(name));
      WEFT_RETURN_IF_ERROR(CopyFile(workspace, saved.PathOf(name), file));
    }
    return output->Publish();
  });
}

}  // namespace weft
