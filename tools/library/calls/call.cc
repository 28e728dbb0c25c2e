#include "tools/library/calls/call.h"

#include "engine/kernels/dense.h"
#include "io/convert/reading_options.h"
#include "tools/library/calls/edge_feed.h"
#include "tools/library/job/checked_options.h"

namespace weft {

std::string VersionText() {
  return absl::StrFormat("%s (%s)", WEFT_VERSION, SimdTargetName());
}

absl::StatusOr<ConvertOptions> ToConvertOptions(const GraphInput& input) {
  if (input.paths.empty() && !input.edges)
    return UsageError(
        "a graph needs an input: a file, a store or edges from memory");
  WEFT_ASSIGN_OR_RETURN(
      ConvertOptions options,
      WithReadingOptions(TextsOf(input.reading),
                         {.inputs = input.paths,
                          .removals = input.removals,
                          .checks_shape = !input.edges,
                          .stored_id_types = input.id_types}));
  const auto& [left, right, weight] = input.usual_columns;
  options.read.earlier = {.ids = {left, right}, .weight = weight};
  if (input.edges)
    options.from_memory = SourceOf(input.edges, options.read.weight_rule());
  return options;
}

absl::StatusOr<std::unique_ptr<Workspace>> MakeWorkspace(
    const Resources& resources) {
  WorkspaceOptions options = {resources.memory_bytes,
                              resources.threads,
                              resources.scratch_directory,
                              {.on_notice = resources.on_notice,
                               .on_end = resources.on_progress_end,
                               .on_warning = resources.on_warning},
                              resources.is_cancelled,
                              resources.tables,
                              resources.host_bytes};
  if (resources.on_progress)
    options.listener.on_progress = [&](const Phase& phase) {
      resources.on_progress(phase.name, phase.done, phase.total);
    };
  return Workspace::Create(std::move(options));
}

}  // namespace weft
