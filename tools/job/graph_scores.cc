#include "tools/job/graph_scores.h"

#include "algorithms/abc/abc.h"
#include "algorithms/profile.h"
#include "engine/rows.h"
#include "io/labels/store_labels.h"

namespace weft {
namespace {

absl::StatusOr<StoreLabels> ReadSomeLabels(Workspace& workspace,
                                           const Store& store, Side side,
                                           const std::string& path,
                                           ClusterNumbers& numbers) {
  WEFT_ASSIGN_OR_RETURN(StoreLabels read,
                        ReadStoreLabels(workspace, store, side, path, numbers));
  if (read.matched == 0)
    return InputError(
        "%s: no id is one of the graph's %s vertices (--side names the other "
        "side)",
        path, SideName(side));
  if (read.matched < store.vertices(side))
    workspace.progress().Notice(
        absl::StrFormat("%s has no label for %d of the %s vertices", path,
                        store.vertices(side) - read.matched, SideName(side)));
  return read;
}

}  // namespace

absl::StatusOr<GraphScores> ScoreOnGraph(Workspace& workspace,
                                         const Store& store,
                                         const PerSide<std::string>& tables,
                                         const ClusterOptions& options) {
  ClusterNumbers numbers;
  PerSide<StoreLabels> read;
  for (const Side side : kSides) {
    if (tables[side].empty()) continue;
    WEFT_ASSIGN_OR_RETURN(read[side], ReadSomeLabels(workspace, store, side,
                                                     tables[side], numbers));
  }
  Clustering clustering = {.k = std::max<size_t>(numbers.size(), 1)};
  const bool has_one_side = tables[Other(options.side)].empty();
  const bool has_constraint = options.similarity.left.constrains() ||
                              options.similarity.right.constrains();
  Demand demand = has_constraint ? AbcDemand(store, options) : Demand();
  demand.width = has_one_side ? clustering.k : 1;
  demand.tall_bytes =
      (store.vertices(Side::kLeft) + store.vertices(Side::kRight)) *
      (demand.width + 6) * sizeof(float);
  WEFT_ASSIGN_OR_RETURN(const Plan plan, MakePlan(workspace, store, demand));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));

  for (const Side side : kSides) {
    PagedArray<int32_t> labels = std::move(read[side].labels);
    WEFT_ASSIGN_OR_RETURN(clustering.labels[side],
                          Labels::Create(engine, labels.size()));
    WEFT_RETURN_IF_ERROR(ScanRows(
        engine,
        [&](size_t vertex, int32_t& label) {
          label = std::max(labels.Get(vertex), kNoCluster);
        },
        clustering.labels[side]));
    WEFT_RETURN_IF_ERROR(labels.status());
  }
  if (has_one_side)
    WEFT_RETURN_IF_ERROR(Profile(engine, options.side, clustering));
  engine.BeginPhase("score", 1);
  GraphScores scores;
  WEFT_ASSIGN_OR_RETURN(
      scores.structure,
      MeasureStructure(engine, clustering.labels, clustering.k));
  if (!has_constraint) return scores;
  WEFT_ASSIGN_OR_RETURN(
      scores.violations,
      CountViolations(engine, options, clustering.labels, clustering.k));
  return scores;
}

}  // namespace weft
