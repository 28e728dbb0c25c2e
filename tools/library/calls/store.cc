#include "weft/store.h"

#include "absl/strings/str_join.h"

#include "io/read/read_edges.h"
#include "io/store/checksum.h"
#include "io/store/verify.h"
#include "tools/library/calls/call.h"
#include "tools/library/job/export_job.h"

namespace weft {
namespace {

StoreInfo InfoOf(const Manifest& manifest) {
  return {manifest.vertices.left, manifest.vertices.right,
          manifest.edges,         manifest.total_weight,
          manifest.components,    StoreBytes(manifest),
          kStoreFormatVersion,    FingerprintText(StoreFingerprint(manifest))};
}

// Runs `body(workspace, store)`.
template <typename Body>
auto CallOnStore(const std::string& path, const Resources& resources,
                 Body body) {
  using Result = std::invoke_result_t<Body, Workspace&, const Store&>;
  return Call(resources, [&](Workspace& workspace) -> Result {
    WEFT_ASSIGN_OR_RETURN(const Store store, Store::Open(path, workspace));
    return body(workspace, store);
  });
}

}  // namespace

absl::StatusOr<StoreInfo> ConvertGraph(const ConvertRequest& request,
                                       const std::string& store,
                                       const Resources& resources) {
  if (store.empty()) return UsageError("a conversion needs a store to write");
  const GraphInput input = {request.inputs, request.edges, request.reading,
                            request.removals, request.id_types};
  WEFT_ASSIGN_OR_RETURN(ConvertOptions options, ToConvertOptions(input));
  FoundColumns found;
  options.found_columns = &found;
  return Call(resources,
              [&](Workspace& workspace) -> absl::StatusOr<StoreInfo> {
                WEFT_ASSIGN_OR_RETURN(
                    const Manifest manifest,
                    ConvertToStore(workspace, options, store, request.force));
                StoreInfo info = InfoOf(manifest);
                info.id_types = found.types();
                return info;
              });
}

absl::StatusOr<std::vector<InputPreview>> PreviewGraph(
    const ConvertRequest& request, const Resources& resources) {
  WEFT_ASSIGN_OR_RETURN(
      const ConvertOptions options,
      ToConvertOptions({.paths = request.inputs, .reading = request.reading}));
  return Call(
      resources,
      [&](Workspace& workspace) -> absl::StatusOr<std::vector<InputPreview>> {
        std::vector<InputPreview> previews;
        ReadOptions reading = options.read;
        for (const std::string& path : options.inputs) {
          WEFT_ASSIGN_OR_RETURN(const Glance glance,
                                Store::IsAt(path)
                                    ? Glance{"weft store"}
                                    : GlanceAt(workspace, path, reading));
          InputPreview& preview = previews.emplace_back(
              InputPreview{InputName(path), glance.description,
                           absl::StrJoin(glance.flags, " ")});
          for (const auto& [left, right, weight] : glance.edges)
            preview.edges.push_back({left, right, weight});
        }
        return previews;
      });
}

absl::StatusOr<StoreInfo> InspectStore(const std::string& store,
                                       const Resources& resources) {
  return CallOnStore(store, resources, [](Workspace&, const Store& opened) {
    return absl::StatusOr<StoreInfo>(InfoOf(opened.manifest()));
  });
}

absl::Status CheckStore(const std::string& store, const Resources& resources) {
  return CallOnStore(store, resources, VerifyStore);
}

absl::Status ExportStore(const std::string& store, const std::string& table,
                         bool force, const Resources& resources) {
  return CallOnStore(store, resources,
                     [&](Workspace& workspace, const Store& opened) {
                       return ExportEdges(workspace, opened, table, force);
                     });
}

}  // namespace weft
