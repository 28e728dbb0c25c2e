#include "tools/library/job/cluster_job.h"

#include <filesystem>

#include "algorithms/check/held_out.h"
#include "algorithms/check/verdict.h"
#include "algorithms/run/cluster.h"
#include "algorithms/run/degenerate.h"
#include "algorithms/run/methods.h"
#include "algorithms/run/size_bounds.h"
#include "engine/checkpoints/checkpoints.h"
#include "engine/kernels/dense.h"
#include "engine/pass/view.h"
#include "io/file/output_directory.h"
#include "io/file/output_file.h"
#include "io/file/tree.h"
#include "io/process/machine.h"
#include "io/read/text.h"
#include "io/store/checksum.h"
#include "tools/library/job/checked_options.h"
#include "tools/library/job/earlier_labels.h"
#include "tools/library/result/names.h"
#include "tools/library/result/result_directory.h"
#include "tools/library/result/series.h"
#include "tools/library/result/vertex_table.h"

namespace weft {
namespace {

absl::StatusOr<bool> IsResultOrSeries(const std::string& path) {
  WEFT_ASSIGN_OR_RETURN(const bool is_result, IsResultDirectory(path));
  return is_result ? true : IsSeriesDirectory(path);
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
                     std::span<const ClusterOptions> all, const Store& store) {
  std::error_code ignored;
  uint64_t place = Checksum(std::filesystem::current_path(ignored).string());
  for (const std::string& input : job.input.inputs)
    place = Checksum(input, place);
  const uint64_t content[] = {store.fingerprint(), Checksum(SimdTargetName()),
                              Checksum(WEFT_VERSION), kCheckpointLayout};
  uint64_t fingerprint =
      Checksum(AsBytes(std::span(job.ks)), Checksum(ObjectBytes(content)));
  for (const ClusterOptions& options : all)
    fingerprint =
        Checksum(ObjectBytes(OptionsFingerprint(method, options)), fingerprint);
  return {Checksum(job.output.directory, place), fingerprint};
}

// The job's input, with --within.
absl::StatusOr<ConvertOptions> InputOf(Workspace& workspace,
                                       const ClusterJob& job) {
  ConvertOptions input = job.input;
  const std::string& within = job.request.within;
  if (within.empty()) return input;
  const size_t colon = within.rfind(':');
  const std::optional<uint64_t> cluster = ParseCount(within.substr(colon + 1));
  if (colon == std::string::npos || !cluster)
    return UsageError(
        "--within takes a result and a cluster's number, such as result:3");
  WEFT_ASSIGN_OR_RETURN(
      const SavedResult outer,
      SavedResult::Open(within.substr(0, colon), workspace.ledger()));
  const Side side = ToSide(job.request.side);
  if (outer.side() != side)
    workspace.progress().Warn(
        absl::StrFormat("--within takes the cluster's %s vertices; for its "
                        "members, give --side %s",
                        SideName(side), SideName(outer.side())));
  input.pruning.within = {side, outer.PathOf(LabelsFile(side)),
                          std::to_string(*cluster)};
  return input;
}

bool WantsCheck(const ClusterJob& job, const Method& method,
                const ClusterOptions& options, const Store& store) {
  constexpr uint64_t kMostEdgesByDefault = 1 << 20;
  return job.request.check.value_or(
      (options.profile || options.confidence) && method.confidence != nullptr &&
      store.manifest().edges <= kMostEdgesByDefault);
}

// The plan of one run of the method. It also refuses a job whose other steps
// cannot fit.
absl::StatusOr<Plan> PlanRun(Workspace& workspace, const ClusterJob& job,
                             const ClusterOptions& options, const Store& store,
                             size_t previous_k) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(options.method));
  if (method->bound_sizes != nullptr && !job.request.choose_k) {
    for (const size_t k : KsOf(job, options))
      WEFT_RETURN_IF_ERROR(CheckBoundsFit(store, options.WithK(k)));
  }
  const ClusterOptions fine = FineClustering(store, options);
  const bool chooses_k = job.request.choose_k;
  const bool checks = WantsCheck(job, *method, options, store);
  WEFT_ASSIGN_OR_RETURN(const uint64_t to_split,
                        LeastBytes(store, RecountDemand(store)));
  if (checks || chooses_k) workspace.ledger().MayNeed(to_split);
  absl::Status choice;
  if (chooses_k)
    choice = PlanClustering(workspace, store, fine, {&fine.k, 1}).status();
  ClusterOptions largest = chooses_k ? options.WithK(fine.k) : options;
  if (chooses_k && !ChooseMethod(largest).ok()) largest = options;
  WEFT_ASSIGN_OR_RETURN(
      Plan plan, PlanClustering(workspace, store, largest, KsOf(job, largest),
                                previous_k));
  WEFT_RETURN_IF_ERROR(choice);
  if (job.request.check == true || chooses_k)
    WEFT_RETURN_IF_ERROR(workspace.ledger().Require(to_split, "this job"));
  const size_t runs =
      std::max<size_t>(job.resolutions.size(), 1) * (checks ? 2 : 1) +
      (chooses_k ? 1 : 0);
  plan.passes *= runs;
  plan.moved_bytes *= runs;
  return plan;
}

// Takes a job from its open store to its results.
class JobRunner {
 public:
  struct Outputs {
    std::unique_ptr<OutputDirectory> directory;
    std::unique_ptr<OutputFile> table;
  };

  JobRunner(Workspace& workspace, const ClusterJob& job, const Method& method,
            Provenance provenance, const SavedResult* previous, Outputs outputs)
      : workspace_(workspace),
        job_(job),
        method_(method),
        provenance_(std::move(provenance)),
        previous_(previous),
        outputs_(std::move(outputs)),
        series_(job.ks.empty() ? kResolutionName : "k") {}

  absl::StatusOr<JobOutcome> Run(Store store, std::vector<ClusterOptions> all) {
    ClusterOptions& first = all.front();
    WEFT_RETURN_IF_ERROR(WarnOfHeavyEdges(workspace_, store, method_, first));
    if (first.method != job_.request.method)
      workspace_.progress().Notice(
          "there is no -k, so leiden finds the communities, at least one in "
          "each component; for a few large clusters give -k auto, and for "
          "finer "
          "ones a higher --resolution");
    if (job_.request.choose_k) {
      WEFT_ASSIGN_OR_RETURN(provenance_.choice,
                            ChooseK(workspace_, store, first, EarlierK()));
      first.k = provenance_.choice->k;
      if (method_.bound_sizes != nullptr)
        WEFT_RETURN_IF_ERROR(FitKToBounds(workspace_, store, first));
    }
    if (first[kDamp]) {
      WEFT_ASSIGN_OR_RETURN(DampedStore damped, DampedView(workspace_, store));
      store = std::move(damped.store);
      damping_ = damped.weighting;
    }
    WEFT_ASSIGN_OR_RETURN(
        kept_, CheckpointDirectory::Open(workspace_.scratch(),
                                         Identify(job_, method_, all, store)));
    Checkpoints of_runs(*kept_, job_.request.checkpoint_seconds);
    for (const ClusterOptions& options : all)
      WEFT_RETURN_IF_ERROR(RunWith(store, options, of_runs));
    return Publish();
  }

 private:
  size_t previous_k() const {
    return previous_ != nullptr ? previous_->numbers() : 0;
  }

  // The -k of the earlier result, or 0.
  size_t EarlierK() const {
    if (previous_ == nullptr) return 0;
    const Summary::json_pointer place("/options/k");
    const Summary& summary = previous_->summary();
    return summary.contains(place) && summary[place].is_number_unsigned()
               ? summary[place].get<size_t>()
               : 0;
  }

  absl::StatusOr<std::vector<Trial>> TrialsFor(const Store& store,
                                               const ClusterOptions& options) {
    if (!WantsCheck(job_, method_, options, store)) return std::vector<Trial>();
    Checkpoints checkpoints(
        *kept_, job_.request.checkpoint_seconds,
        absl::StrFormat("check%d-", outcome_.results.size()));
    absl::StatusOr<std::vector<Trial>> trials =
        RunCheck(workspace_, store, options, KsOf(job_, options),
                 job_.request.checkpoints ? &checkpoints : nullptr);
    if (job_.request.check || !IsOverBudget(trials.status())) return trials;
    workspace_.progress().Notice(absl::StrFormat(
        "the clusters are not checked, because %s", trials.status().message()));
    return std::vector<Trial>();
  }

  absl::Status RunWith(const Store& store, const ClusterOptions& options,
                       Checkpoints& checkpoints) {
    WEFT_ASSIGN_OR_RETURN(const std::vector<Trial> trials,
                          TrialsFor(store, options));
    if (options.confidence && trials.empty())
      workspace_.progress().Notice(
          "without --check, the confidence ranks the vertices, but cannot tell "
          "how stable their clusters are");
    ReturnFreedMemory();
    const std::vector<size_t> ks = KsOf(job_, options);
    WEFT_ASSIGN_OR_RETURN(
        const Plan plan,
        PlanClustering(workspace_, store, options, ks, previous_k()));
    WEFT_ASSIGN_OR_RETURN(Engine engine,
                          Engine::Create(workspace_, store, plan));
    WEFT_ASSIGN_OR_RETURN(
        const EarlierLabels earlier,
        previous_ != nullptr
            ? ReadEarlierLabels(engine, *previous_, method_, options)
            : EarlierLabels());
    checkpoints.DependOn(earlier.fingerprint);
    if (job_.request.checkpoints) engine.set_checkpoints(&checkpoints);
    size_t done = 0;
    return Cluster(
        engine, options, ks, previous_ != nullptr ? &earlier.previous : nullptr,
        [&](ClusterRun& run) {
          return Deliver(engine, options.WithK(ks[done++]), run);
        },
        trials);
  }

  absl::Status Deliver(Engine& engine, const ClusterOptions& options,
                       ClusterRun& run) {
    if (run.changes)
      WEFT_RETURN_IF_ERROR(HoldBackIfOver(job_.request, *run.changes));
    if (damping_) run.clustering.model.weighting = *damping_;
    const std::string value =
        job_.resolutions.empty()
            ? std::to_string(options.k)
            : absl::StrFormat("%g", job_.resolutions[outcome_.results.size()]);
    if (run.check) {
      const std::string text =
          (job_.is_series() ? series_.option() + " " + value + ": " : "") +
          Explain(*run.check, engine.store().manifest().is_weighted());
      IsDoubtful(*run.check) ? engine.Warn(text) : engine.Notice(text);
    }
    outcome_.results.push_back({run.numbering.clusters()});
    if (options.profile)
      WEFT_RETURN_IF_ERROR(Write(engine, options, value, run));
    if (!outputs_.table) return absl::OkStatus();
    // First, because a closed pipe ends the process.
    if (!outputs_.directory) kept_->Remove();
    return PublishLabels(engine, LabelsOf(run, options.side), *outputs_.table);
  }

  // Gives a run to the visitors and to the directory, and keeps its summary.
  absl::Status Write(Engine& engine, const ClusterOptions& options,
                     const std::string& value, const ClusterRun& run) {
    engine.BeginPhase("write");
    // The summary is built on the heap, which cannot use those pages.
    workspace_.ledger().spare_pages().TrimTo(0);
    for (const Side side : kSides) {
      if (!job_.visitors.empty())
        WEFT_RETURN_IF_ERROR(
            ForEachLabel(engine, LabelsOf(run, side),
                         job_.visitors[outcome_.results.size() - 1][side]));
    }
    for (const Side side : kSides) {
      if (!job_.top_visitors.empty() && options.top > 0)
        WEFT_RETURN_IF_ERROR(
            ForEachLabel(engine, {.side = side, .top = &run.top[side]},
                         job_.top_visitors[outcome_.results.size() - 1][side]));
    }
    if (job_.is_series()) series_.Add(engine.store(), options.side, value, run);
    std::string& text = outcome_.results.back().summary;
    if (!outputs_.directory) {
      WEFT_ASSIGN_OR_RETURN(Summary summary, Summarise(engine, method_, options,
                                                       provenance_, run));
      AddMessagesAndCosts(engine, summary);
      text = ToText(summary);
      return absl::OkStatus();
    }
    std::unique_ptr<Directory> folder;
    if (job_.is_series()) {
      WEFT_ASSIGN_OR_RETURN(
          folder, outputs_.directory->MakeFolder(series_.Folder(value)));
    }
    WEFT_ASSIGN_OR_RETURN(
        text, WriteResult(engine, method_, options, provenance_, run,
                          folder ? *folder : *outputs_.directory));
    return absl::OkStatus();
  }

  absl::StatusOr<JobOutcome> Publish() {
    outcome_.id_types = provenance_.columns.types();
    if (job_.is_series()) {
      outcome_.scores = series_.Table();
      if (const auto favourite = series_.Favourite())
        workspace_.progress().Notice(
            absl::StrFormat("the held-out score favours %s = %s",
                            series_.option(), *favourite));
    }
    if (outputs_.directory) {
      if (job_.is_series()) {
        WEFT_ASSIGN_OR_RETURN(const File scores,
                              outputs_.directory->Create(kScoresFile));
        WEFT_RETURN_IF_ERROR(scores.Append(outcome_.scores));
      }
      WEFT_RETURN_IF_ERROR(workspace_.CheckCancelled());
      WEFT_RETURN_IF_ERROR(outputs_.directory->Publish());
    }
    kept_->Remove();
    return std::move(outcome_);
  }

  Workspace& workspace_;
  const ClusterJob& job_;
  const Method& method_;
  Provenance provenance_;
  const SavedResult* const previous_;  // Null if there is none.
  const Outputs outputs_;
  ResultSeries series_;
  std::unique_ptr<CheckpointDirectory> kept_;
  std::optional<Weighting> damping_;
  JobOutcome outcome_;
};

}  // namespace

absl::StatusOr<Plan> PlanJob(Workspace& workspace, const ClusterJob& job) {
  WEFT_ASSIGN_OR_RETURN(const auto all, CheckedOptions(job));
  WEFT_ASSIGN_OR_RETURN(const auto saved, OpenPrevious(workspace, job));
  WEFT_ASSIGN_OR_RETURN(const ConvertOptions input, InputOf(workspace, job));
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, input));
  return PlanRun(workspace, job, all.back(), store,
                 saved ? saved->numbers() : 0);
}

absl::StatusOr<JobOutcome> RunJob(Workspace& workspace, const ClusterJob& job) {
  WEFT_ASSIGN_OR_RETURN(std::vector<ClusterOptions> all, CheckedOptions(job));
  Provenance provenance = Provenance::Of(
      job.input_names.empty() ? job.input.inputs : job.input_names);
  provenance.earlier_inputs = job.earlier_inputs;
  provenance.within = job.request.within;
  provenance.names = {job.request.left_names, job.request.right_names};
  for (const Side side : kSides)
    WEFT_RETURN_IF_ERROR(CheckNames(workspace, provenance.names[side],
                                    job.ks.size() + job.resolutions.size()));
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(all.front().method));
  JobRunner::Outputs outputs;
  if (!job.output.directory.empty()) {
    WEFT_ASSIGN_OR_RETURN(
        outputs.directory,
        OutputDirectory::Begin(job.output.directory, job.request.force,
                               IsResultOrSeries));
  }
  WEFT_ASSIGN_OR_RETURN(const auto saved, OpenPrevious(workspace, job));
  if (!job.output.table.empty()) {
    WEFT_ASSIGN_OR_RETURN(
        outputs.table, OutputFile::Begin(job.output.table, job.request.force));
  }
  WEFT_ASSIGN_OR_RETURN(ConvertOptions input, InputOf(workspace, job));
  input.found_columns = &provenance.columns;
  WEFT_ASSIGN_OR_RETURN(Store store, OpenOrConvert(workspace, input));
  WEFT_RETURN_IF_ERROR(
      PlanRun(workspace, job, all.back(), store, saved ? saved->numbers() : 0)
          .status());
  return JobRunner(workspace, job, *method, std::move(provenance),
                   saved ? &*saved : nullptr, std::move(outputs))
      .Run(std::move(store), std::move(all));
}

}  // namespace weft
