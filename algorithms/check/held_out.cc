#include "algorithms/check/held_out.h"

#include <algorithm>

#include "algorithms/check/score.h"
#include "algorithms/run/cluster.h"
#include "algorithms/run/methods.h"
#include "algorithms/spectral/components.h"
#include "engine/kernels/filter.h"
#include "engine/pass/view.h"
#include "engine/random.h"
#include "engine/tall/rows.h"

namespace weft {
namespace {

constexpr size_t kHashes = size_t{1} << 32;
constexpr size_t kHeldOutHashes = kHashes / 10;

Lens ByHash(uint64_t seed, Range hashes) {
  return {.filter = [salt = Random(seed).Bits(), hashes](uint32_t first_row,
                                                         Tile& tile) {
    KeepByHash(tile, salt + first_row, hashes);
  }};
}

absl::StatusOr<Trial> TrialOf(Engine& engine, Side side,
                              Clustering clustering) {
  Trial trial = {clustering.k, std::move(clustering.labels)};
  if (Labels& other = trial.labels[Other(side)]; other.rows() == 0) {
    WEFT_ASSIGN_OR_RETURN(
        other,
        LabelOtherSide(engine, side, trial.labels[side], trial.k, Binary()));
  }
  for (const Side each : kSides) {
    WEFT_RETURN_IF_ERROR(ScanVertices(
        engine, each,
        [](size_t, const VertexRecord& vertex, int32_t& label) {
          if (vertex.neighbours == 0) label = kNoCluster;
        },
        trial.labels[each]));
  }
  WEFT_ASSIGN_OR_RETURN(trial.lifts,
                        TallVector<float>::Create(engine, trial.k));
  return trial;
}

// The trials have only their labels.
absl::StatusOr<std::vector<Trial>> ClusterTraining(Workspace& workspace,
                                                   const Store& store,
                                                   ClusterOptions options,
                                                   std::span<const size_t> ks,
                                                   Checkpoints* checkpoints) {
  WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(options.method));
  options.profile = options.confidence = false;
  options.top = 0;

  for (const OptionSpec* option : OptionsOf(*method)) {
    if (option->only_adds_output) options.settings.Unset(*option);
  }
  // Some vertices have lost all their edges.
  WEFT_ASSIGN_OR_RETURN(
      const LargeComponents all,
      FindLargeComponents(store, options.side, store.vertices()));
  std::vector<size_t> possible(ks.begin(), ks.end());
  for (size_t& k : possible)
    k = std::min<size_t>(k, all.vertices[options.side]);

  WEFT_ASSIGN_OR_RETURN(const Plan plan,
                        PlanClustering(workspace, store, options, possible));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));
  engine.set_silent(true);
  engine.set_checkpoints(checkpoints);
  std::vector<Trial> trials;
  WEFT_RETURN_IF_ERROR(Cluster(
      engine, options, possible, /*previous=*/nullptr, [&](ClusterRun& run) {
        WEFT_ASSIGN_OR_RETURN(
            trials.emplace_back(),
            TrialOf(engine, options.side, std::move(run.clustering)));
        return absl::OkStatus();
      }));
  WEFT_RETURN_IF_ERROR(MoveAllToScratch(engine));
  return trials;
}

}  // namespace

absl::StatusOr<Split> Split::Of(Workspace& workspace, const Store& store,
                                uint64_t seed) {
  WEFT_ASSIGN_OR_RETURN(
      Store training,
      Recounted(workspace,
                store.Through(ByHash(seed, {kHeldOutHashes, kHashes}))));
  const uint64_t held_out = store.manifest().edges - training.manifest().edges;
  return Split{std::move(training),
               store.Through(ByHash(seed, {0, kHeldOutHashes})), held_out};
}

absl::StatusOr<std::vector<Trial>> RunTrials(Workspace& workspace,
                                             const Split& split,
                                             const ClusterOptions& options,
                                             std::span<const size_t> ks,
                                             Checkpoints* checkpoints) {
  if (split.held_out_edges < kFewestHeldOutEdges)
    return std::vector<Trial>(ks.size());
  WEFT_ASSIGN_OR_RETURN(
      std::vector<Trial> trials,
      ClusterTraining(workspace, split.training, options, ks, checkpoints));
  for (Trial& trial : trials)
    WEFT_RETURN_IF_ERROR(ScoreTrial(workspace, split.held_out, trial));
  return trials;
}

absl::StatusOr<std::vector<Trial>> RunCheck(Workspace& workspace,
                                            const Store& store,
                                            const ClusterOptions& options,
                                            std::span<const size_t> ks,
                                            Checkpoints* checkpoints) {
  workspace.progress().Begin("check");
  const Progress::Pause pause(workspace.progress());
  WEFT_ASSIGN_OR_RETURN(const Split split,
                        Split::Of(workspace, store, options.seed));
  return RunTrials(workspace, split, options, ks, checkpoints);
}

}  // namespace weft
