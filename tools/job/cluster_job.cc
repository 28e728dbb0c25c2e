#include "tools/job/cluster_job.h"

#include <filesystem>

#include "algorithms/cluster.h"
#include "algorithms/methods.h"
#include "engine/checkpoints.h"
#include "engine/kernels/dense.h"
#include "io/store/checksum.h"
#include "tools/job/earlier_labels.h"
#include "tools/result/result_directory.h"
#include "tools/result/vertex_table.h"

namespace weft {
namespace {

// Whatever can be refused is refused before the first edge is read. Returns the
// earlier result, if there is one.
absl::StatusOr<std::optional<SavedResult>> Prepare(ClusterJob& job) {
  job.options.profile = !job.output.empty();
  WEFT_RETURN_IF_ERROR(ChooseMethod(job.options).status());
  if (!(job.checkpoint_seconds >= 0))
    return UsageError("--checkpoint-every must be at least 0");
  if (job.previous.empty()) return std::nullopt;
  return SavedResult::Open(job.previous);
}

// Runs of a nightly job have the same place. Only those with the same content
// may share a checkpoint.
JobIdentity Identify(const ClusterJob& job, const Store& store,
                     uint64_t earlier_labels) {
  std::error_code ignored;
  uint64_t place = Checksum(std::filesystem::current_path(ignored).string());
  for (const std::string& input : job.input.inputs)
    place = Checksum(input, place);
  const uint64_t content[] = {
      store.fingerprint(), OptionsFingerprint(job.options), earlier_labels,
      Checksum(SimdTargetName()), Checksum(WEFT_VERSION)};
  return {Checksum(job.output, place), Checksum(ObjectBytes(content))};
}

}  // namespace

absl::StatusOr<Plan> PlanJob(Workspace& workspace, ClusterJob job) {
  WEFT_ASSIGN_OR_RETURN(const auto saved, Prepare(job));
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, job.input));
  return PlanClustering(workspace, store, job.options,
                        saved ? saved->numbers() : 0);
}

absl::StatusOr<Summary> RunJob(Workspace& workspace, ClusterJob job) {
  WEFT_ASSIGN_OR_RETURN(const auto saved, Prepare(job));
  std::unique_ptr<OutputDirectory> output;
  if (!job.output.empty()) {
    WEFT_ASSIGN_OR_RETURN(output, OutputDirectory::Begin(job.output, job.force,
                                                         IsResultDirectory));
  }
  WEFT_ASSIGN_OR_RETURN(const Store store, OpenOrConvert(workspace, job.input));
  WEFT_ASSIGN_OR_RETURN(const Plan plan,
                        PlanClustering(workspace, store, job.options,
                                       saved ? saved->numbers() : 0));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));
  WEFT_ASSIGN_OR_RETURN(
      const EarlierLabels earlier,
      saved ? ReadEarlierLabels(engine, *saved, job.options) : EarlierLabels());

  WEFT_ASSIGN_OR_RETURN(
      const auto kept,
      CheckpointDirectory::Open(workspace.scratch(),
                                Identify(job, store, earlier.fingerprint)));
  Checkpoints checkpoints(*kept, job.checkpoint_seconds);
  if (job.keeps_checkpoints) engine.set_checkpoints(&checkpoints);
  WEFT_ASSIGN_OR_RETURN(
      const Clustering clustering,
      Cluster(engine, job.options, saved ? &earlier.previous : nullptr));

  if (!output) {
    kept->Remove();  // First, because a closed pipe ends the process.
    workspace.progress().End();
    WEFT_RETURN_IF_ERROR(WriteLabels(engine, clustering, job.options.side,
                                     File::StandardOutput()));
    return Summary();
  }
  WEFT_ASSIGN_OR_RETURN(Summary summary,
                        WriteResult(engine, job.options, clustering, *output));
  WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
  WEFT_RETURN_IF_ERROR(output->Publish());
  kept->Remove();
  return summary;
}

}  // namespace weft
