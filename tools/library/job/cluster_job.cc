#include "tools/library/job/cluster_job.h"

#include <filesystem>

#include "algorithms/run/cluster.h"
#include "algorithms/run/methods.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/kernels/dense.h"
#include "io/file/output_directory.h"
#include "io/file/output_file.h"
#include "io/store/checksum.h"
#include "tools/library/job/earlier_labels.h"
#include "tools/library/result/result_directory.h"
#include "tools/library/result/series.h"
#include "tools/library/result/vertex_table.h"

namespace weft {
namespace {

bool IsInside(const std::string& file, const std::string& directory) {
  std::error_code error;
  const std::filesystem::path way = std::filesystem::relative(
      std::filesystem::absolute(file, error),
      std::filesystem::absolute(directory, error), error);
  return !way.empty() && *way.begin() != "..";
}

std::vector<size_t> KsOf(const ClusterJob& job) {
  return job.series.empty() ? std::vector<size_t>{job.request.k} : job.series;
}

absl::StatusOr<bool> IsResultOrSeries(const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const bool is_result, IsResultDirectory(path));
  return is_result ? true : IsSeriesDirectory(path);
}

absl::StatusOr<Settings> ParseSettings(const ClusterRequest& request) {
  const auto parse_as_with = [&](size_t k) {
    return ParseMethodOptions(MethodMeant(request.method, k),
                              TextsOf(request.options));
  };
  absl::StatusOr<Settings> settings = parse_as_with(request.k);
  // The options may be right, and only -k missing or too much.
  if (!settings.ok() && parse_as_with(request.k == 0 ? 1 : 0).ok())
    return UsageError(
        "%s (the default method is leiden without -k, and auto with it)",
        settings.status().message());
  return settings;
}

absl::Status CheckRequest(const ClusterJob& job) {
  const ClusterRequest& request = job.request;
  const auto& [directory, arrays, table] = job.output;
  if (!job.series.empty() && !table.empty())
    return UsageError(
        "several k make a result each, so they need a directory (-o)");
  if (!job.series.empty() && !request.previous.empty())
    return UsageError("--previous takes a single k");
  if (!(request.checkpoint_seconds >= 0))
    return UsageError("--checkpoint-every must be at least 0");
  if (!directory.empty() && !table.empty() && table != "-" &&
      IsInside(table, directory))
    return UsageError("the table cannot be inside the result's directory");
  if (request.previous.empty() && (request.max_moved || request.max_lost))
    return UsageError(
        "--max-moved and --max-lost need --previous, the result to compare "
        "with");
  for (const auto& [flag, limit] : {std::pair("--max-moved", request.max_moved),
                                    {"--max-lost", request.max_lost}}) {
    if (limit && !(*limit >= 0 && *limit <= 1))
      return UsageError("%s is a share, from 0 to 1", flag);
  }
  return absl::OkStatus();
}

absl::StatusOr<std::optional<SavedResult>> OpenPrevious(Workspace& workspace,
                                                        const ClusterJob& job) {
  if (job.request.previous.empty()) return std::nullopt;
  return SavedResult::Open(job.request.previous, workspace.ledger());
}

absl::Status HoldBackIfOver(const ClusterRequest& request,
                            const Changes& changes) {
  if (changes.lost_share() > request.max_lost.value_or(1))
    return HeldBackError(
        "the result is held back: %d of the %d earlier vertices are gone, a "
        "share of %.3g, and --max-lost is %g",
        changes.went, changes.kept + changes.moved + changes.went,
        changes.lost_share(), request.max_lost.value_or(1));
  if (changes.moved_share() > request.max_moved.value_or(1))
    return HeldBackError(
        "the result is held back: %d of %d vertices would move, a share of "
        "%.3g, and --max-moved is %g",
        changes.moved, changes.kept + changes.moved, changes.moved_share(),
        request.max_moved.value_or(1));
  return absl::OkStatus();
}

// The runs of a nightly job have the same paths, and so the same place. Two
// runs share checkpoints only if all that decides their labels is the same too.
JobIdentity Identify(const ClusterJob& job, const Method& method,
                     const ClusterOptions& options, const Store& store,
                     uint64_t earlier_labels) {
  std::error_code ignored;
  uint64_t place = Checksum(std::filesystem::current_path(ignored).string());
  for (const std::string& input : job.input.inputs)
    place = Checksum(input, place);
  const uint64_t content[] = {
      store.fingerprint(),    OptionsFingerprint(method, options),
      earlier_labels,         Checksum(SimdTargetName()),
      Checksum(WEFT_VERSION), kCheckpointLayout};
  uint64_t fingerprint = Checksum(ObjectBytes(content));
  for (const size_t k : job.series)
    fingerprint = Checksum(ObjectBytes(k), fingerprint);
  return {Checksum(job.output.directory, place), fingerprint};
}

// Gives the next run of the job to its visitors and to `output`, which may be
// null, and adds it to `outcome`.
absl::Status Deliver(Engine& engine, const ClusterJob& job,
                     const Method& method, ClusterOptions options,
                     const Provenance& provenance, const ClusterRun& run,
                     OutputDirectory* output, JobOutcome& outcome) {
  const size_t index = outcome.results.size();
  JobOutcome::Result& result = outcome.results.emplace_back();
  result.clusters = run.numbering.clusters();
  if (!options.profile) return absl::OkStatus();
  engine.BeginPhase("write");
  // The summary is built on the heap, which cannot use those pages.
  engine.workspace().ledger().spare_pages().TrimTo(0);
  for (const Side side : kSides) {
    if (!job.visitors.empty())
      WEFT_RETURN_IF_ERROR(
          ForEachLabel(engine, LabelsOf(run, side), job.visitors[index][side]));
  }
  options.k = KsOf(job)[index];
  if (!job.series.empty())
    outcome.scores += ScoresLine(engine.store(), options.side, options.k, run);
  if (output == nullptr) {
    WEFT_ASSIGN_OR_RETURN(Summary summary,
                          Summarise(engine, method, options, provenance, run));
    AddMessagesAndCosts(engine, summary);
    result.summary = ToText(summary);
    return absl::OkStatus();
  }
  std::unique_ptr<Directory> folder;
  if (!job.series.empty()) {
    WEFT_ASSIGN_OR_RETURN(folder, output->MakeFolder(SeriesFolder(options.k)));
  }
  WEFT_ASSIGN_OR_RETURN(result.summary,
                        WriteResult(engine, method, options, provenance, run,
                                    folder ? *folder : *output));
  return absl::OkStatus();
}

}  // namespace

std::map<std::string, std::string> TextsOf(const NamedOptions& options) {
  std::map<std::string, std::string> texts;
  for (const auto& [name, value] : options) texts[name] = value.text();
  return texts;
}

absl::StatusOr<ClusterOptions> CheckedOptions(const ClusterJob& job) {
  const ClusterRequest& request = job.request;
  ClusterOptions options = {
      .method = MethodMeant(request.method, request.k),
      .k = request.k,
      .side = ToSide(request.side),
      .seed = request.seed,
      .profile = !job.output.directory.empty() || job.output.arrays,
      .confidence = request.confidence};
  WEFT_ASSIGN_OR_RETURN(options.settings, ParseSettings(request));
  for (const size_t k : KsOf(job))
    WEFT_RETURN_IF_ERROR(ChooseMethod(options.WithK(k)).status());
  WEFT_RETURN_IF_ERROR(CheckRequest(job));
  return options;
}

absl::StatusOr<Plan> PlanJob(Workspace& workspace, const ClusterJob& job) {
  WEFT_ASSIGN_OR_RETURN(const ClusterOptions options, CheckedOptions(job));
  WEFT_ASSIGN_OR_RETURN(const auto saved, OpenPrevious(workspace, job));
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, job.input));
  return PlanClustering(workspace, store, options, KsOf(job),
                        saved ? saved->numbers() : 0);
}

absl::StatusOr<JobOutcome> RunJob(Workspace& workspace, const ClusterJob& job) {
  WEFT_ASSIGN_OR_RETURN(const ClusterOptions options, CheckedOptions(job));
  Provenance provenance = Provenance::Of(
      job.input_names.empty() ? job.input.inputs : job.input_names);
  provenance.earlier_inputs = job.earlier_inputs;
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(options.method));
  std::unique_ptr<OutputDirectory> directory;
  if (!job.output.directory.empty()) {
    WEFT_ASSIGN_OR_RETURN(
        directory, OutputDirectory::Begin(job.output.directory,
                                          job.request.force, IsResultOrSeries));
  }
  WEFT_ASSIGN_OR_RETURN(const auto saved, OpenPrevious(workspace, job));
  std::unique_ptr<OutputFile> table;
  if (!job.output.table.empty()) {
    WEFT_ASSIGN_OR_RETURN(
        table, OutputFile::Begin(job.output.table, job.request.force));
  }
  ConvertOptions input = job.input;
  input.found_columns = &provenance.columns;
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, input));

  WEFT_ASSIGN_OR_RETURN(const Plan plan,
                        PlanClustering(workspace, store, options, KsOf(job),
                                       saved ? saved->numbers() : 0));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));
  WEFT_ASSIGN_OR_RETURN(
      const EarlierLabels earlier,
      saved ? ReadEarlierLabels(engine, *saved, *method, options)
            : EarlierLabels());

  WEFT_ASSIGN_OR_RETURN(
      const auto kept,
      CheckpointDirectory::Open(
          workspace.scratch(),
          Identify(job, *method, options, store, earlier.fingerprint)));
  Checkpoints checkpoints(*kept, job.request.checkpoint_seconds);
  if (options.method != job.request.method)
    engine.Notice(
        "there is no -k, so leiden finds the communities, at least one in each "
        "component; for fewer, larger clusters, give -k or a --resolution "
        "under 1");
  if (job.request.checkpoints) engine.set_checkpoints(&checkpoints);
  JobOutcome outcome = {.scores = job.series.empty() ? "" : kScoresHeader,
                        .id_types = provenance.columns.types()};
  const auto deliver = [&](const ClusterRun& run) {
    if (run.changes)
      WEFT_RETURN_IF_ERROR(HoldBackIfOver(job.request, *run.changes));
    WEFT_RETURN_IF_ERROR(Deliver(engine, job, *method, options, provenance, run,
                                 directory.get(), outcome));
    if (!table) return absl::OkStatus();
    if (!directory)
      kept->Remove();  // First, because a closed pipe ends the process.
    return PublishLabels(engine, LabelsOf(run, options.side), *table);
  };
  WEFT_RETURN_IF_ERROR(Cluster(engine, options, KsOf(job),
                               saved ? &earlier.previous : nullptr, deliver));
  if (directory) {
    if (!job.series.empty()) {
      WEFT_ASSIGN_OR_RETURN(const File scores, directory->Create(kScoresFile));
      WEFT_RETURN_IF_ERROR(scores.Append(outcome.scores));
    }
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
    WEFT_RETURN_IF_ERROR(directory->Publish());
  }
  kept->Remove();
  return outcome;
}

}  // namespace weft
