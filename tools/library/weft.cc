#include "weft/weft.h"

#include <charconv>

#include "io/labels/label_table.h"
#include "io/read/text.h"
#include "tools/job/cluster_job.h"
#include "tools/result/saved_result.h"

namespace weft {
namespace {

Side ToSide(GraphSide side) {
  return side == GraphSide::kLeft ? Side::kLeft : Side::kRight;
}

StoreInfo ToInfo(const Manifest& manifest) {
  return {manifest.vertices.left, manifest.vertices.right, manifest.edges,
          manifest.total_weight};
}

absl::StatusOr<std::unique_ptr<Workspace>> MakeWorkspace(
    const Resources& resources) {
  WorkspaceOptions options = {resources.memory_bytes,
                              resources.threads,
                              resources.scratch_directory,
                              {.on_notice = resources.on_notice},
                              resources.is_cancelled};
  if (resources.on_progress)
    options.listener.on_progress = [&](const Phase& phase) {
      resources.on_progress(phase.name, phase.done, phase.total);
    };
  return Workspace::Create(std::move(options));
}

}  // namespace

absl::StatusOr<StoreInfo> ConvertGraph(const ConvertRequest& request,
                                       const std::string& store,
                                       const Resources& resources) {
  if (request.inputs.empty() || store.empty())
    return UsageError("a conversion needs an input and a store");
  WEFT_ASSIGN_OR_RETURN(const auto workspace, MakeWorkspace(resources));
  WEFT_ASSIGN_OR_RETURN(
      const Manifest manifest,
      ConvertToStore(*workspace,
                     {.inputs = request.inputs, .removals = request.removals},
                     store, request.force));
  return ToInfo(manifest);
}

absl::StatusOr<StoreInfo> InspectStore(const std::string& store,
                                       const Resources& resources) {
  WEFT_ASSIGN_OR_RETURN(const auto workspace, MakeWorkspace(resources));
  WEFT_ASSIGN_OR_RETURN(const Store opened,
                        Store::Open(store, workspace->ledger()));
  return ToInfo(opened.manifest());
}

absl::StatusOr<ResultInfo> ClusterGraph(const std::string& input,
                                        const std::string& result,
                                        const ClusterRequest& request,
                                        const Resources& resources) {
  if (result.empty()) return UsageError("a result needs a directory");
  WEFT_ASSIGN_OR_RETURN(const auto workspace, MakeWorkspace(resources));
  WEFT_ASSIGN_OR_RETURN(
      const Summary summary,
      RunJob(*workspace, {.input = {{input}},
                          .options = {request.method, request.k,
                                      ToSide(request.side), request.seed},
                          .output = result,
                          .force = request.force,
                          .previous = request.previous}));
  return ResultInfo{summary["k"], ToText(summary)};
}

absl::Status ReadLabels(
    const std::string& result, GraphSide side,
    const std::function<void(std::string_view id, int32_t cluster)>& visit,
    const Resources& resources) {
  WEFT_ASSIGN_OR_RETURN(const auto workspace, MakeWorkspace(resources));
  WEFT_ASSIGN_OR_RETURN(const SavedResult saved, SavedResult::Open(result));
  const std::string path = saved.PathOf(LabelsFile(ToSide(side)));
  return ReadLabelTable(*workspace, path, [&](const EdgeBatch& batch) {
    return batch.ForEach(
        [&](std::string_view id, std::string_view name, float /*weight*/) {
          int32_t cluster = 0;
          const auto [end, error] =
              std::from_chars(name.begin(), name.end(), cluster);
          if (error != std::errc() || end != name.end())
            return InputError("%s: %s is not a cluster", path, Quoted(name));
          visit(id, cluster);
          return absl::OkStatus();
        });
  });
}

}  // namespace weft
