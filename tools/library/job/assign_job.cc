#include "tools/library/job/assign_job.h"

#include "algorithms/check/calibration.h"
#include "algorithms/describe/shares.h"
#include "algorithms/labels/labels.h"
#include "algorithms/run/methods.h"
#include "engine/tall/dense.h"
#include "engine/tall/rows.h"
#include "io/file/output_file.h"
#include "io/labels/own_table.h"
#include "tools/library/job/checked_options.h"
#include "tools/library/job/earlier_labels.h"
#include "tools/library/result/model_file.h"

namespace weft {
namespace {

// While a table of labels is read.
constexpr uint64_t kBytesPerClusterName = 96;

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

absl::StatusOr<TopShares> SharesOfNewVertices(Engine& engine,
                                              const SavedResult& result,
                                              const Model& model,
                                              const PerSide<Labels>& labels,
                                              size_t width) {
  return result.Interpret(kSummaryFile, [&] {
    const Summary& summary = result.summary();
    const bool is_damped =
        result.method() != "auto" &&
        summary.value(Summary::json_pointer("/options/damp"), false);
    return FindTopShares(engine, result.side(), labels, result.numbers(),
                         {summary.value("background", std::vector<double>())},
                         is_damped ? model.weighting : Weighting(), width);
  });
}

// For an input without edges. `table` may be null.
absl::Status AssignNothing(Workspace& workspace, OutputFile* table,
                           const AssignJob& job) {
  workspace.progress().Notice("there is no edge, and so no vertex to label");
  if (table == nullptr) return absl::OkStatus();
  workspace.progress().End();
  WEFT_RETURN_IF_ERROR(table->file().Append(job.top > 0      ? kSharesHeader
                                            : job.confidence ? kConfidenceHeader
                                                             : kLabelsHeader));
  return table->Publish();
}

}  // namespace

absl::StatusOr<Side> RunAssignJob(Workspace& workspace, const AssignJob& job) {
  WEFT_ASSIGN_OR_RETURN(const SavedResult result,
                        SavedResult::Open(job.result, workspace.ledger()));
  WEFT_ASSIGN_OR_RETURN(ModelReader reader,
                        ModelReader::Open(result, workspace.ledger()));
  const bool needs_labels = job.confidence || job.top > 0;
  if (needs_labels) {
    if (job.confidence && job.top > 0)
      return UsageError(
          "--top and --confidence each make the third column, so give one");
    WEFT_RETURN_IF_ERROR(CheckTop(job.top));
    WEFT_ASSIGN_OR_RETURN(const Method* method, FindMethod(result.method()));
    WEFT_RETURN_IF_ERROR(
        RequirePartition(*method, job.confidence ? "--confidence" : "--top"));
  }
  std::unique_ptr<OutputFile> table;
  if (!job.table.empty()) {
    WEFT_ASSIGN_OR_RETURN(table, OutputFile::Begin(job.table, job.force));
  }
  ConvertOptions input = job.input;
  input.checks_shape = false;

  absl::StatusOr<Store> converted = OpenOrConvert(workspace, input);
  if (IsNoEdgeError(converted.status())) {
    WEFT_RETURN_IF_ERROR(AssignNothing(workspace, table.get(), job));
    return reader.side();
  }
  WEFT_ASSIGN_OR_RETURN(const Store store, std::move(converted));
  const Side side = reader.side();
  Demand demand = reader.DemandFor(store);
  const uint64_t model_bytes = demand.reserved_bytes;
  if (needs_labels) {
    demand = Beside(
        demand, Then(kNeighbourConfidence.demand(store, side, result.numbers()),
                     TopSharesDemand(store, result.numbers(), job.top)));
    demand.reserved_bytes += result.numbers() * kBytesPerClusterName;
  }
  WEFT_ASSIGN_OR_RETURN(Engine engine,
                        Engine::Create(workspace, store, demand));
  WEFT_ASSIGN_OR_RETURN(const Reservation for_model,
                        Reserve(engine, model_bytes, "the model"));
  WEFT_ASSIGN_OR_RETURN(const Model model, reader.Load(engine));
  WEFT_RETURN_IF_ERROR(WarnOfStrangers(engine, model, side));
  PerSide<Labels> labels;
  WEFT_ASSIGN_OR_RETURN(labels[side], ApplyModel(engine, model, side));
  TallVector<float> confidence;
  if (needs_labels) {
    WEFT_ASSIGN_OR_RETURN(labels[Other(side)],
                          ReadKnownLabels(engine, result, Other(side)));
  }
  TopShares top;
  if (job.top > 0) {
    WEFT_ASSIGN_OR_RETURN(
        top, SharesOfNewVertices(engine, result, model, labels, job.top));
  }
  if (job.confidence) {
    WEFT_ASSIGN_OR_RETURN(
        confidence, LeadsOfNewVertices(engine, side, labels, result.numbers()));
    WEFT_RETURN_IF_ERROR(ToUsualConfidence(engine, labels[side], confidence));
  }
  const SideLabels assigned = {
      .side = side,
      .labels = &labels[side],
      .confidence = job.confidence ? &confidence : nullptr,
      .top = job.top > 0 ? &top : nullptr};
  WEFT_RETURN_IF_ERROR(table ? PublishLabels(engine, assigned, *table)
                             : ForEachLabel(engine, assigned, job.visitor));
  return side;
}

}  // namespace weft
