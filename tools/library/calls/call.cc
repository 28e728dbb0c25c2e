#include "tools/library/calls/call.h"

#include "algorithms/run/methods.h"
#include "engine/kernels/dense.h"
#include "io/convert/reading_options.h"
#include "tools/library/calls/edge_feed.h"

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
  ConvertOptions options = {.inputs = input.paths,
                            .removals = input.removals,
                            .checks_shape = !input.edges,
                            .stored_id_types = input.id_types};
  WEFT_RETURN_IF_ERROR(ApplyReadingOptions(settings, options));
  const auto& [left, right, weight] = input.usual_columns;
  options.read.earlier = {.ids = {left, right}, .weight = weight};
  if (input.edges)
    options.from_memory = SourceOf(input.edges, options.read.unweighted);
  return options;
}

absl::StatusOr<ClusterJob> ToClusterJob(const ClusterRequest& request) {
  ClusterJob job = {
      .options = {.method = MethodMeant(request.method, request.k),
                  .k = request.k,
                  .side = ToSide(request.side),
                  .seed = request.seed,
                  .confidence = request.confidence},

      .force = request.force,
      .previous = request.previous,
      .keeps_checkpoints = request.checkpoints,
      .checkpoint_seconds = request.checkpoint_seconds,
      .limits = {request.max_moved, request.max_lost}};

  absl::StatusOr<Settings> settings =
      ParseMethodOptions(job.options.method, TextsOf(request.options));
  // The options may be right, and only -k missing or too much.
  if (!settings.ok() && request.method == "auto" &&
      ParseMethodOptions(MethodMeant(request.method, request.k == 0 ? 1 : 0),
                         TextsOf(request.options))
          .ok())
    return UsageError(
        "%s (the default method is leiden without -k, and auto with it)",
        settings.status().message());
  WEFT_ASSIGN_OR_RETURN(job.options.settings, std::move(settings));
  if (job.options.method != request.method)
    job.notice =
        "there is no -k, so leiden finds the communities, at least one in each "
        "component; for fewer, larger clusters, give -k or a --resolution "
        "under 1";
  return job;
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
