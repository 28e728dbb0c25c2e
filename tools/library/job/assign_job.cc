#include "tools/library/job/assign_job.h"

#include "algorithms/labels/labels.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"
#include "io/file/output_file.h"
#include "io/labels/own_table.h"
#include "tools/library/result/model_file.h"

namespace weft {
namespace {

// Warns if most edges lead to vertices of which the model says nothing.
absl::Status WarnOfStrangers(Engine& engine, const Model& model, Side side) {
  WEFT_ASSIGN_OR_RETURN(const auto neighbours,
                        NeighbourCounts(engine, Other(side)));
  uint64_t known = 0;
  const auto count = [&](const auto& rows, auto is_known) {
    return ScanRows(
        engine,
        [&](size_t, auto row, uint32_t edges) {
          known += is_known(row) ? edges : 0;
        },
        rows, neighbours);
  };
  // Two of the three have no rows.
  WEFT_RETURN_IF_ERROR(count(model.vectors, [](std::span<const float> row) {
    return !AsVector(row).isZero(0);
  }));
  WEFT_RETURN_IF_ERROR(
      count(model.terms.counts, [](uint32_t terms) { return terms > 0; }));
  WEFT_RETURN_IF_ERROR(
      count(model.labels, [](int32_t label) { return label != kNoCluster; }));
  const uint64_t edges = engine.store().manifest().edges;
  if (2 * known < edges)
    engine.Warn(
        absl::StrFormat("the result knows the %s vertex of only %d of the %s, "
                        "so the labels rest on little; check that the columns "
                        "are in the same order as when it was made",
                        SideName(Other(side)), known, Counted(edges, "edge")));
  return absl::OkStatus();
}

// For an input without edges. `table` may be null.
absl::Status AssignNothing(Workspace& workspace, OutputFile* table) {
  workspace.progress().Notice("there is no edge, and so no vertex to label");
  if (table == nullptr) return absl::OkStatus();
  workspace.progress().End();
  WEFT_RETURN_IF_ERROR(table->file().Append(kLabelsHeader));
  return table->Publish();
}

}  // namespace

absl::StatusOr<Side> RunAssignJob(Workspace& workspace, const AssignJob& job) {
  WEFT_ASSIGN_OR_RETURN(const SavedResult result,
                        SavedResult::Open(job.result, workspace.ledger()));
  WEFT_ASSIGN_OR_RETURN(ModelReader reader,
                        ModelReader::Open(result, workspace.ledger()));
  std::unique_ptr<OutputFile> table;
  if (!job.table.empty()) {
    WEFT_ASSIGN_OR_RETURN(table, OutputFile::Begin(job.table, job.force));
  }
  ConvertOptions input = job.input;
  input.checks_shape = false;

  absl::StatusOr<Store> converted = OpenOrConvert(workspace, input);
  if (IsNoEdgeError(converted.status())) {
    WEFT_RETURN_IF_ERROR(AssignNothing(workspace, table.get()));
    return reader.side();
  }
  WEFT_ASSIGN_OR_RETURN(const Store store, std::move(converted));
  const Demand demand = reader.DemandFor(store);
  WEFT_ASSIGN_OR_RETURN(const Plan plan, MakePlan(workspace, store, demand));
  WEFT_ASSIGN_OR_RETURN(Engine engine, Engine::Create(workspace, store, plan));
  WEFT_ASSIGN_OR_RETURN(const Reservation for_model,
                        Reserve(engine, demand.reserved_bytes, "the model"));
  WEFT_ASSIGN_OR_RETURN(const Model model, reader.Load(engine));
  WEFT_RETURN_IF_ERROR(WarnOfStrangers(engine, model, reader.side()));
  WEFT_ASSIGN_OR_RETURN(const Labels labels,
                        ApplyModel(engine, model, reader.side()));
  const SideLabels assigned = {reader.side(), &labels};
  WEFT_RETURN_IF_ERROR(table ? PublishLabels(engine, assigned, *table)
                             : ForEachLabel(engine, assigned, job.visitor));
  return reader.side();
}

}  // namespace weft
