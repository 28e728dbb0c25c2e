#include "tools/library/job/graph_scores.h"

#include "algorithms/abc/abc.h"
#include "algorithms/describe/description.h"
#include "engine/lists/tally.h"
#include "engine/tall/rows.h"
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
  const size_t k = std::max<size_t>(numbers.size(), 1);
  const bool has_one_side = tables[Other(options.side)].empty();
  const bool has_constraint = HasConstraint(options.settings);
  WEFT_ASSIGN_OR_RETURN(Demand demand, has_constraint
                                           ? AbcDemand(store, options)
                                           : Demand{.width = 1});
  if (has_one_side) demand = Then(demand, NeighbourLabels::DemandFor(store, k));
  demand.tall_bytes +=
      store.vertices() * (2 * sizeof(int32_t) + sizeof(VertexRecord));
  WEFT_ASSIGN_OR_RETURN(const Plan plan, MakePlan(workspace, store, demand));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));

  PerSide<Labels> labels;
  for (const Side side : kSides) {
    PagedArray<int32_t> listed = std::move(read[side].labels);
    WEFT_ASSIGN_OR_RETURN(labels[side],
                          FromPaged(engine, listed, [](int32_t label) {
                            return std::max(label, kNoCluster);
                          }));
  }
  if (has_one_side) {
    engine.BeginPhase("profile", 1);
    WEFT_ASSIGN_OR_RETURN(
        labels[Other(options.side)],
        LabelOtherSide(engine, options.side, labels[options.side], k));
  }
  engine.BeginPhase("score", 1);
  GraphScores scores;
  WEFT_ASSIGN_OR_RETURN(scores.structure, MeasureStructure(engine, labels, k));
  if (!has_constraint) return scores;
  WEFT_ASSIGN_OR_RETURN(scores.violations,
                        CountViolations(engine, options, labels, k));
  return scores;
}

}  // namespace weft
