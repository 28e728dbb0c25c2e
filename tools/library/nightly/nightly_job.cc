#include "tools/library/nightly/nightly_job.h"

#include <filesystem>

#include "algorithms/run/methods.h"
#include "io/convert/reading_options.h"
#include "io/file/lock_file.h"
#include "io/store/checksum.h"
#include "tools/library/nightly/records.h"
#include "tools/library/nightly/shelf.h"
#include "tools/library/report/report.h"

namespace weft {
namespace {

constexpr double kDefaultMaxLost = 0.5;

// The options of the night's method, if its request makes sense.
absl::StatusOr<ClusterOptions> MethodOptions(const NightlyJob& job) {
  ClusterJob night = {.request = job.clustering,
                      .output = {.directory = job.folders.results()}};
  night.request.previous = job.folders.current();
  return CheckedOptions(night);
}

absl::Status CheckNight(const NightlyJob& job) {
  WEFT_RETURN_IF_ERROR(MethodOptions(job).status());
  if (job.window == 0) return UsageError("--window must be at least 1");
  if (job.keep == 0) return UsageError("--keep must be at least 1");
  if (std::error_code ignored;
      !std::filesystem::is_directory(job.folders.root, ignored))
    return InputError(
        "\"%s\" is not a directory; make it, and put files of edges in its "
        "folder inbox",
        job.folders.root);
  return absl::OkStatus();
}

absl::Status DropBatches(Workspace& workspace, const NightlyJob& job,
                         NightlyLedger& ledger) {
  if (job.dropped_batches.empty()) return absl::OkStatus();
  for (const uint64_t number : job.dropped_batches) {
    if (number == 0 || number > ledger.last_batch)
      return UsageError("--drop-batch: there is no batch %d", number);
    if (std::erase_if(ledger.batches, [&](const LedgerBatch& batch) {
          return batch.number == number;
        }) > 0)
      workspace.progress().Notice(absl::StrFormat(
          "dropped batch %d; its files can be delivered again", number));
  }
  if (ledger.batches.empty()) ledger.reading.reset();
  return ledger.Save(job.folders);
}

// The batches that make up the graph.
std::span<const LedgerBatch> WindowOf(Workspace& workspace,
                                      const NightlyJob& job,
                                      const NightlyLedger& ledger) {
  std::span<const LedgerBatch> window =
      std::span(ledger.batches)
          .subspan(ledger.StartOfLast(job.window.value_or(0)));
  const size_t pruned =
      std::ranges::count(window, true, &LedgerBatch::is_pruned);
  if (pruned > 0)
    workspace.progress().Warn(
        absl::StrFormat("the graph lacks %s, which --keep has pruned; "
                        "--drop-batch lets their files be delivered again",
                        Counted(pruned, "batch", "batches")));
  return window.subspan(pruned);
}

// Differs if anything that decides the result does.
uint64_t NightFingerprint(const Method& method, const ClusterOptions& options,
                          const ConvertOptions& shaping,
                          std::span<const LedgerBatch> window) {
  const uint64_t values[] = {OptionsFingerprint(method, options),
                             static_cast<uint64_t>(shaping.duplicates),
                             shaping.min_degree};
  uint64_t fingerprint = Checksum(ObjectBytes(values));
  for (const LedgerBatch& batch : window)
    fingerprint = Checksum(ObjectBytes(batch.number), fingerprint);
  return fingerprint;
}

absl::StatusOr<ConvertOptions> ShapingOf(const ReadingFlags& flags) {
  WEFT_ASSIGN_OR_RETURN(const ConvertOptions all, WithReadingOptions(flags));
  return ConvertOptions{.duplicates = all.duplicates,
                        .min_degree = all.min_degree};
}

// Builds the graph, and writes its result and report as the next one. Returns
// the summary.
absl::StatusOr<std::string> ClusterWindow(Workspace& workspace,
                                          const NightlyJob& job,
                                          ConvertOptions graph,
                                          std::span<const LedgerBatch> window,
                                          const std::string& previous) {
  const NightlyFolders& folders = job.folders;
  graph.from_memory = [&](const EdgeSink& sink) {
    return ReplayBatches(workspace, folders, window, sink);
  };
  const absl::Status built =
      ConvertToStore(workspace, graph, folders.graph(), /*force=*/true)
          .status();
  if (IsNoEdgeError(built)) {
    const char* const fault = "the deletions or --min-degree leave no edge";
    return previous.empty()
               ? InputError("%s", fault)
               : HeldBackError("the result is held back: %s", fault);
  }
  WEFT_RETURN_IF_ERROR(built);

  ClusterJob clustering = {.input = {.inputs = {folders.graph()}},
                           .request = job.clustering};
  for (const LedgerBatch& batch : window) {
    for (const LedgerEntry& file : batch.files)
      clustering.input_names.push_back(NumberedName(batch.number) + "/" +
                                       file.name);
  }
  WEFT_ASSIGN_OR_RETURN(clustering.output.directory, BeginNextResult(folders));

  ClusterRequest& request = clustering.request;
  request.previous = previous;
  if (previous.empty()) request.max_moved = request.max_lost = std::nullopt;
  WEFT_ASSIGN_OR_RETURN(JobOutcome outcome, RunJob(workspace, clustering));
  WEFT_RETURN_IF_ERROR(
      PublishReport(workspace, clustering.output.directory, {}, /*force=*/true)
          .status());
  return std::move(outcome.results.front().summary);
}

// Records stay for as long as a kept result's window has them, and one batch
// more, so that the last can be dropped.
absl::Status Prune(const NightlyJob& job, uint64_t keep,
                   NightlyLedger& ledger) {
  if (job.window) {
    for (LedgerBatch& batch :
         std::span(ledger.batches)
             .first(ledger.StartOfLast(*job.window + keep)))
      batch.is_pruned = true;
  }
  WEFT_RETURN_IF_ERROR(KeepLatest(job.folders.taken(), keep));
  return KeepLatest(job.folders.results(), keep);
}

// Publishes a result, unless the same job has been published or held back
// before.
absl::Status Update(Workspace& workspace, const NightlyJob& job,
                    NightlyLedger& ledger, NightlyOutcome& outcome) {
  const std::span<const LedgerBatch> window = WindowOf(workspace, job, ledger);
  if (std::ranges::none_of(window, &LedgerBatch::adds_edges)) {
    workspace.progress().Notice(
        "there are no edges yet; put files of them in " + job.folders.inbox());
    return absl::OkStatus();
  }
  WEFT_ASSIGN_OR_RETURN(const std::string previous,
                        PublishedResult(job.folders));
  WEFT_ASSIGN_OR_RETURN(const ConvertOptions shaping, ShapingOf(job.reading));
  WEFT_ASSIGN_OR_RETURN(const ClusterOptions options, MethodOptions(job));
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(options.method));
  const uint64_t fingerprint =
      NightFingerprint(*method, options, shaping, window);
  const double limits[] = {job.clustering.max_moved.value_or(1),
                           job.clustering.max_lost.value_or(1)};
  const std::string as_published = FingerprintText(fingerprint);
  const std::string as_held =
      FingerprintText(Checksum(ObjectBytes(limits), fingerprint));
  if (!previous.empty() && ledger.published == as_published) {
    workspace.progress().Notice(
        "nothing is new, so the published result stays");
    return absl::OkStatus();
  }
  if (!previous.empty() && ledger.held_back == as_held) {
    workspace.progress().Warn(
        "nothing is new, and the last result is still held back; new files, "
        "--drop-batch or a higher limit may release it");
    outcome.is_stale = true;
    return absl::OkStatus();
  }
  if (previous.empty() && !ledger.published.empty())
    workspace.progress().Warn(job.folders.current() +
                              " is missing, so the clusters get new numbers");

  for (const std::string& warning : ledger.warnings)
    workspace.progress().Warn(warning);
  absl::StatusOr<std::string> summary =
      ClusterWindow(workspace, job, shaping, window, previous);
  if (absl::IsAborted(summary.status())) {
    outcome.held_back = std::string(summary.status().message());
    outcome.is_stale = true;
    ledger.held_back = as_held;
    return ledger.Save(job.folders);
  }
  WEFT_ASSIGN_OR_RETURN(outcome.summary, std::move(summary));
  WEFT_ASSIGN_OR_RETURN(outcome.result, PublishNextResult(job.folders));
  ledger.published = as_published;
  ledger.held_back.clear();
  ledger.warnings.clear();
  if (job.keep) WEFT_RETURN_IF_ERROR(Prune(job, *job.keep, ledger));
  return ledger.Save(job.folders);
}

}  // namespace

absl::StatusOr<NightlyOutcome> RunNightlyJob(Workspace& workspace,
                                             NightlyJob job) {
  job.clustering.max_lost = job.clustering.max_lost.value_or(kDefaultMaxLost);
  WEFT_RETURN_IF_ERROR(CheckNight(job));
  if (absl::Status link = PublishedResult(job.folders).status();
      absl::IsInvalidArgument(link))
    return link;
  WEFT_RETURN_IF_ERROR(NightlyLedger::CheckPresent(job.folders));
  WEFT_RETURN_IF_ERROR(MakeDirectory(job.folders.state()));
  WEFT_ASSIGN_OR_RETURN(const auto lock,
                        LockFile::Take(job.folders.lock(), job.folders.root));
  WEFT_ASSIGN_OR_RETURN(NightlyLedger ledger, NightlyLedger::Open(job.folders));
  WEFT_RETURN_IF_ERROR(DropBatches(workspace, job, ledger));
  NightlyOutcome outcome;
  WEFT_ASSIGN_OR_RETURN(outcome.intake, TakeDeliveries(workspace, job.folders,
                                                       job.reading, ledger));
  WEFT_RETURN_IF_ERROR(Update(workspace, job, ledger, outcome));
  WEFT_RETURN_IF_ERROR(outcome.intake.shortage);
  return outcome;
}

}  // namespace weft
