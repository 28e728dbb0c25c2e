#include "io/convert/convert.h"

#include "io/read/read_edges.h"

namespace weft {
namespace {

absl::StatusOr<Manifest> Convert(Workspace& workspace,
                                 const ConvertOptions& options,
                                 Directory& directory) {
  const auto source = [&](const EdgeSink& sink) {
    return ReadEdges(workspace, options.inputs, options.read, sink);
  };
  return BuildStore(workspace, source, options.duplicates, directory);
}

}  // namespace

absl::StatusOr<Manifest> ConvertToStore(Workspace& workspace,
                                        const ConvertOptions& options,
                                        const std::string& path, bool force) {
  WEFT_ASSIGN_OR_RETURN(const auto output,
                        OutputDirectory::Begin(path, force, Store::IsAllOf));
  WEFT_ASSIGN_OR_RETURN(Manifest manifest,
                        Convert(workspace, options, *output));
  WEFT_RETURN_IF_ERROR(output->Publish());
  return manifest;
}

absl::StatusOr<Store> OpenOrConvert(Workspace& workspace,
                                    const ConvertOptions& options) {
  if (options.inputs.size() == 1 && Store::IsAt(options.inputs.front())) {
    return Store::Open(options.inputs.front(), workspace.ledger());
  }
  Directory scratch(workspace.scratch());
  WEFT_RETURN_IF_ERROR(Convert(workspace, options, scratch).status());
  return Store::Open(
      [&](const std::string& name) { return scratch.Open(name); },
      workspace.ledger());
}

}  // namespace weft
