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

std::span<const size_t> KsOf(const ClusterJob& job) {
  return job.series.empty() ? std::span(&job.options.k, 1) : job.series;
}

absl::StatusOr<bool> IsResultOrSeries(const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const bool is_result, IsResultDirectory(path));
  return is_result ? true : IsSeriesDirectory(path);
}

absl::Status Prepare(ClusterJob& job) {
  job.options.profile = !job.directory.empty() || !job.visitors.empty();
  return CheckJob(job);
}

absl::StatusOr<std::optional<SavedResult>> OpenPrevious(const ClusterJob& job) {
  if (job.previous.empty()) return std::nullopt;
  return SavedResult::Open(job.previous);
}

absl::Status HoldBackIfOver(const ChangeLimits& limits,
                            const Changes& changes) {
  if (changes.lost_share() > limits.lost.value_or(1))
    return HeldBackError(
        "the result is held back: %d of the %d earlier vertices are gone, a "
        "share of %.3g, and --max-lost is %g",
        changes.went, changes.kept + changes.moved + changes.went,
        changes.lost_share(), limits.lost.value_or(1));
  if (changes.moved_share() > limits.moved.value_or(1))
    return HeldBackError(
        "the result is held back: %d of %d vertices would move, a share of "
        "%.3g, and --max-moved is %g",
        changes.moved, changes.kept + changes.moved, changes.moved_share(),
        limits.moved.value_or(1));
  return absl::OkStatus();
}

// The runs of a nightly job have the same paths, and so the same place. Two
// runs share checkpoints only if all that decides their labels is the same too.
JobIdentity Identify(const ClusterJob& job, const Method& method,
                     const Store& store, uint64_t earlier_labels) {
  std::error_code ignored;
  uint64_t place = Checksum(std::filesystem::current_path(ignored).string());
  for (const std::string& input : job.input.inputs)
    place = Checksum(input, place);
  const uint64_t content[] = {
      store.fingerprint(),    OptionsFingerprint(method, job.options),
      earlier_labels,         Checksum(SimdTargetName()),
      Checksum(WEFT_VERSION), kCheckpointLayout};
  uint64_t fingerprint = Checksum(ObjectBytes(content));
  for (const size_t k : job.series)
    fingerprint = Checksum(ObjectBytes(k), fingerprint);
  return {Checksum(job.directory, place), fingerprint};
}

// Gives the next run of the job to its visitors and to `output`, which may be
// null, and adds it to `outcome`.
absl::Status Deliver(Engine& engine, const ClusterJob& job,
                     const Method& method, const Provenance& provenance,
                     const ClusterRun& run, OutputDirectory* output,
                     JobOutcome& outcome) {
  const size_t index = outcome.results.size();
  JobOutcome::Result& result = outcome.results.emplace_back();
  result.clusters = run.numbering.clusters();
  if (!job.options.profile) return absl::OkStatus();
  engine.BeginPhase("write");
  // The summary is built outside the ledger, and can name 20,000 vertices.
  engine.workspace().ledger().spare_pages().TrimTo(0);
  for (const Side side : kSides) {
    if (!job.visitors.empty())
      WEFT_RETURN_IF_ERROR(
          ForEachLabel(engine, LabelsOf(run, side), job.visitors[index][side]));
  }
  const ClusterOptions options = job.options.WithK(KsOf(job)[index]);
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

absl::Status ChangeLimits::Check() const {
  for (const auto& [flag, limit] :
       {std::pair("--max-moved", moved), {"--max-lost", lost}}) {
    if (limit && !(*limit >= 0 && *limit <= 1))
      return UsageError("%s is a share, from 0 to 1", flag);
  }
  return absl::OkStatus();
}

absl::Status CheckJob(const ClusterJob& job) {
  for (const size_t k : KsOf(job))
    WEFT_RETURN_IF_ERROR(ChooseMethod(job.options.WithK(k)).status());
  if (!job.series.empty() && !job.table.empty())
    return UsageError(
        "several k make a result each, so they need a directory (-o)");
  if (!job.series.empty() && !job.previous.empty())
    return UsageError("--previous takes a single k");
  if (!(job.checkpoint_seconds >= 0))
    return UsageError("--checkpoint-every must be at least 0");
  if (!job.directory.empty() && !job.table.empty() && job.table != "-" &&
      IsInside(job.table, job.directory))
    return UsageError("the table cannot be inside the result's directory");
  if (job.previous.empty() && (job.limits.moved || job.limits.lost))
    return UsageError(
        "--max-moved and --max-lost need --previous, the result to compare "
        "with");
  return job.limits.Check();
}

absl::StatusOr<Plan> PlanJob(Workspace& workspace, ClusterJob job) {
  WEFT_RETURN_IF_ERROR(Prepare(job));
  WEFT_ASSIGN_OR_RETURN(const auto saved, OpenPrevious(job));
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, job.input));
  return PlanClustering(workspace, store, job.options, KsOf(job),
                        saved ? saved->numbers() : 0);
}

absl::StatusOr<JobOutcome> RunJob(Workspace& workspace, ClusterJob job) {
  WEFT_RETURN_IF_ERROR(Prepare(job));
  Provenance provenance = Provenance::Of(
      job.input_names.empty() ? job.input.inputs : job.input_names);
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(job.options.method));
  std::unique_ptr<OutputDirectory> directory;
  if (!job.directory.empty()) {
    WEFT_ASSIGN_OR_RETURN(
        directory,
        OutputDirectory::Begin(job.directory, job.force, IsResultOrSeries));
  }
  WEFT_ASSIGN_OR_RETURN(const auto saved, OpenPrevious(job));
  std::unique_ptr<OutputFile> table;
  if (!job.table.empty()) {
    WEFT_ASSIGN_OR_RETURN(table, OutputFile::Begin(job.table, job.force));
  }
  job.input.found_columns = &provenance.columns;
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, job.input));

  WEFT_ASSIGN_OR_RETURN(const Plan plan,
                        PlanClustering(workspace, store, job.options, KsOf(job),
                                       saved ? saved->numbers() : 0));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));
  WEFT_ASSIGN_OR_RETURN(
      const EarlierLabels earlier,
      saved ? ReadEarlierLabels(engine, *saved, *method, job.options)
            : EarlierLabels());

  WEFT_ASSIGN_OR_RETURN(
      const auto kept, CheckpointDirectory::Open(
                           workspace.scratch(),
                           Identify(job, *method, store, earlier.fingerprint)));
  Checkpoints checkpoints(*kept, job.checkpoint_seconds);
  if (!job.notice.empty()) engine.Notice(job.notice);
  if (job.keeps_checkpoints) engine.set_checkpoints(&checkpoints);
  JobOutcome outcome = {.scores = job.series.empty() ? "" : kScoresHeader,
                        .id_types = provenance.columns.types()};
  const auto deliver = [&](const ClusterRun& run) {
    if (run.changes)
      WEFT_RETURN_IF_ERROR(HoldBackIfOver(job.limits, *run.changes));
    WEFT_RETURN_IF_ERROR(Deliver(engine, job, *method, provenance, run,
                                 directory.get(), outcome));
    if (!table) return absl::OkStatus();
    if (!directory)
      kept->Remove();  // First, because a closed pipe ends the process.
    return PublishLabels(engine, LabelsOf(run, job.options.side), *table);
  };
  WEFT_RETURN_IF_ERROR(Cluster(engine, job.options, KsOf(job),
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
