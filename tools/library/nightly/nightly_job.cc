#include "tools/library/nightly/nightly_job.h"

#include <deque>
#include <filesystem>
#include <set>
#include <utility>

#include "algorithms/run/methods.h"
#include "io/convert/reading_options.h"
#include "io/file/lock_file.h"
#include "io/store/checksum.h"
#include "tools/library/job/checked_options.h"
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
  WEFT_ASSIGN_OR_RETURN(const auto all, CheckedOptions(night));
  return all.front();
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
  }
  std::set<uint64_t> dropped;
  WEFT_RETURN_IF_ERROR(ledger.Revise([&](const LedgerEntry& entry) {
    if (std::ranges::count(job.dropped_batches, entry.batch) == 0) return true;
    dropped.insert(entry.batch);
    return false;
  }));
  for (const uint64_t number : dropped)
    workspace.progress().Notice(absl::StrFormat(
        "dropped batch %d; its files can be delivered again", number));
  return absl::OkStatus();
}

// The batches that make up the graph.
struct Window {
  uint64_t first = 0;
  bool adds_edges = false;
  uint64_t fingerprint = 0;
  // What the summary lists: its last files, and how many came before those.
  std::deque<std::string> last_files;
  uint64_t earlier_files = 0;
};

// The fingerprint goes on from that of the options.
absl::StatusOr<Window> WindowOf(Workspace& workspace, const NightlyJob& job,
                                const NightlyLedger& ledger,
                                uint64_t fingerprint) {
  constexpr size_t kMostListedFiles = 1000;
  Window window = {.fingerprint = fingerprint};
  WEFT_ASSIGN_OR_RETURN(window.first,
                        ledger.StartOfLast(job.window.value_or(0)));
  uint64_t pruned = 0;
  uint64_t batch = 0;
  WEFT_RETURN_IF_ERROR(ledger.ForEachEntry([&](const LedgerEntry& entry) {
    if (entry.batch < window.first) return absl::OkStatus();
    const bool begins_batch = std::exchange(batch, entry.batch) != entry.batch;
    if (entry.is_pruned) {
      pruned += begins_batch ? 1 : 0;
      return absl::OkStatus();
    }
    if (begins_batch)
      window.fingerprint = Checksum(ObjectBytes(batch), window.fingerprint);
    window.adds_edges |= !entry.deletes;
    window.last_files.push_back(NumberedName(batch) + "/" + entry.name);
    if (window.last_files.size() > kMostListedFiles) {
      window.last_files.pop_front();
      ++window.earlier_files;
    }
    return absl::OkStatus();
  }));
  if (pruned > 0)
    workspace.progress().Warn(
        absl::StrFormat("the graph lacks %s, which --keep has pruned; "
                        "--drop-batch lets their files be delivered again",
                        Counted(pruned, "batch", "batches")));
  return window;
}

// Differs if an option that decides the result does.
uint64_t NightFingerprint(const Method& method, const ClusterOptions& options,
                          const ClusterRequest& request,
                          const ConvertOptions& shaping) {
  const auto stamp = [](const std::string& path) {
    return Checksum(ObjectBytes(StampOf(path).value_or(FileStamp())));
  };
  const uint64_t values[] = {OptionsFingerprint(method, options),
                             static_cast<uint64_t>(shaping.duplicates),
                             shaping.pruning.Hash(),
                             request.choose_k,
                             stamp(request.left_names),
                             stamp(request.right_names),
                             request.check.has_value(),
                             request.check.value_or(false)};
  return Checksum(ObjectBytes(values));
}

absl::StatusOr<ConvertOptions> ShapingOf(const ReadingFlags& flags) {
  WEFT_ASSIGN_OR_RETURN(const ConvertOptions all, WithReadingOptions(flags));
  // The stamp of a list tells whether it has changed.
  for (const Side side : kSides) {
    const std::string& list = all.pruning.lists[side];
    if (!list.empty() && !StampOf(list))
      return InputError("--drop-%s: there is no file %s", SideName(side),
                        Quoted(list));
  }
  return ConvertOptions{.duplicates = all.duplicates, .pruning = all.pruning};
}

// Builds the graph, and writes its result and report as the next one. Returns
// the summary.
absl::StatusOr<std::string> ClusterWindow(Workspace& workspace,
                                          const NightlyJob& job,
                                          ConvertOptions graph,
                                          const NightlyLedger& ledger,
                                          const Window& window,
                                          const std::string& previous) {
  const NightlyFolders& folders = job.folders;
  graph.from_memory = [&](const EdgeSink& sink) {
    return ReplayBatches(workspace, ledger, window.first, sink);
  };
  const absl::Status built =
      ConvertToStore(workspace, graph, folders.graph(), /*force=*/true)
          .status();
  if (IsNoEdgeError(built)) {
    const char* const fault =
        "the deletions or the flags that drop vertices leave no edge";
    return previous.empty()
               ? InputError("%s", fault)
               : HeldBackError("the result is held back: %s", fault);
  }
  WEFT_RETURN_IF_ERROR(built);

  ClusterJob clustering = {
      .input = {.inputs = {folders.graph()}},
      .request = job.clustering,
      .input_names = {window.last_files.begin(), window.last_files.end()},
      .earlier_inputs = window.earlier_files};

  WEFT_ASSIGN_OR_RETURN(clustering.output.directory, BeginNextResult(folders));

  ClusterRequest& request = clustering.request;
  request.previous = previous;
  if (previous.empty()) request.max_moved = request.max_lost = std::nullopt;
  WEFT_ASSIGN_OR_RETURN(JobOutcome outcome, RunJob(workspace, clustering));
  WEFT_RETURN_IF_ERROR(
      PublishReport(workspace,
                    {.result = clustering.output.directory, .force = true})
          .status());
  return std::move(outcome.results.front().summary);
}

// Records stay for as long as a kept result's window has them, and one batch
// more, so that the last can be dropped.
absl::Status Prune(const NightlyJob& job, uint64_t keep,
                   NightlyLedger& ledger) {
  if (job.window) {
    WEFT_ASSIGN_OR_RETURN(const uint64_t first,
                          ledger.StartOfLast(*job.window + keep));
    WEFT_RETURN_IF_ERROR(ledger.Revise([&](LedgerEntry& entry) {
      if (entry.batch < first) entry.Prune();
      return true;
    }));
  }

  WEFT_RETURN_IF_ERROR(KeepLatest(job.folders.taken(), keep));
  return KeepLatest(job.folders.results(), keep);
}

// Publishes a result, unless the same job has been published or held back
// before.
absl::Status Update(Workspace& workspace, const NightlyJob& job,
                    NightlyLedger& ledger, NightlyOutcome& outcome) {
  WEFT_ASSIGN_OR_RETURN(const ConvertOptions shaping, ShapingOf(job.reading));
  WEFT_ASSIGN_OR_RETURN(const ClusterOptions options, MethodOptions(job));
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(options.method));
  WEFT_ASSIGN_OR_RETURN(
      const Window window,
      WindowOf(workspace, job, ledger,
               NightFingerprint(*method, options, job.clustering, shaping)));
  if (!window.adds_edges) {
    workspace.progress().Notice(
        "there are no edges yet; put files of them in " + job.folders.inbox());
    return absl::OkStatus();
  }
  WEFT_ASSIGN_OR_RETURN(const std::string previous,
                        PublishedResult(job.folders));

  const double limits[] = {job.clustering.max_moved.value_or(1),
                           job.clustering.max_lost.value_or(1)};
  const std::string as_published = FingerprintText(window.fingerprint);
  const std::string as_held =
      FingerprintText(Checksum(ObjectBytes(limits), window.fingerprint));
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
      ClusterWindow(workspace, job, shaping, ledger, window, previous);
  if (absl::IsAborted(summary.status())) {
    outcome.held_back = std::string(summary.status().message());
    outcome.is_stale = true;
    ledger.held_back = as_held;
    return ledger.Save();
  }
  WEFT_ASSIGN_OR_RETURN(outcome.summary, std::move(summary));
  WEFT_ASSIGN_OR_RETURN(outcome.result, PublishNextResult(job.folders));
  ledger.published = as_published;
  ledger.held_back.clear();
  ledger.warnings.clear();
  WEFT_RETURN_IF_ERROR(ledger.Save());
  return job.keep ? Prune(job, *job.keep, ledger) : absl::OkStatus();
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
  WEFT_ASSIGN_OR_RETURN(NightlyLedger ledger,
                        NightlyLedger::Open(workspace, job.folders));
  WEFT_RETURN_IF_ERROR(DropBatches(workspace, job, ledger));
  NightlyOutcome outcome;
  WEFT_ASSIGN_OR_RETURN(outcome.intake,
                        TakeDeliveries(workspace, job.reading, ledger));
  WEFT_RETURN_IF_ERROR(Update(workspace, job, ledger, outcome));
  WEFT_RETURN_IF_ERROR(outcome.intake.shortage);
  return outcome;
}

}  // namespace weft
