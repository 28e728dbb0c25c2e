#include "tools/library/call.h"

#include "engine/kernels/dense.h"
#include "io/convert/reading_options.h"
#include "tools/library/edge_feed.h"

namespace weft {

std::string VersionText() {
  return absl::StrFormat("%s (%s)", WEFT_VERSION, SimdTargetName());
}

std::map<std::string, std::string> TextsOf(const NamedOptions& options) {
  std::map<std::string, std::string> texts;
  for (const auto& [name, value] : options) texts[name] = value.text();
  return texts;
}

absl::StatusOr<ConvertOptions> ToConvertOptions(const GraphInput& input) {
  if (input.paths.empty() && !input.edges)
    return UsageError(
        "a graph needs an input: a file, a store or edges from memory");
  WEFT_ASSIGN_OR_RETURN(
      const Settings settings,
      Settings::Parse(ReadingOptions(), TextsOf(input.reading)));
  ConvertOptions options = {.inputs = input.paths, .removals = input.removals};
  WEFT_RETURN_IF_ERROR(ApplyReadingOptions(settings, options));
  if (input.edges)
    options.from_memory = SourceOf(input.edges, options.read.unweighted);
  return options;
}

absl::StatusOr<std::unique_ptr<Workspace>> MakeWorkspace(
    const Resources& resources) {
  WorkspaceOptions options = {
      resources.memory_bytes,
      resources.threads,
      resources.scratch_directory,
      {.on_notice = resources.on_notice, .on_end = resources.on_progress_end},
      resources.is_cancelled};
  if (resources.on_progress)
    options.listener.on_progress = [&](const Phase& phase) {
      resources.on_progress(phase.name, phase.done, phase.total);
    };
  return Workspace::Create(std::move(options));
}

}  // namespace weft
