#include "engine/pass/subgraph.h"

#include <array>
#include <atomic>
#include <charconv>

#include "engine/lists/edge_lists.h"
#include "engine/pass/edges.h"
#include "engine/pass/slot_parts.h"
#include "engine/tall/reduce.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"
#include "io/convert/store_builder.h"
#include "io/parallel/earliest_error.h"
#include "io/parallel/own_lines.h"
#include "io/store/id_runs.h"

namespace weft {
namespace {

struct NumberedEdge {
  uint32_t left;
  uint32_t right;
  float weight;
};

struct alignas(kOwnLines) Waiting {
  std::array<NumberedEdge, 4096> edges;
  size_t size;
};

absl::StatusOr<TallVector<NumberedEdge>> CopyEdges(Engine& engine, Side side,
                                                   const Labels& kept) {
  PerSide<Labels> numbers;
  for (const Side each : kSides) {
    WEFT_ASSIGN_OR_RETURN(numbers[each], VertexNumbers(engine, each));
  }
  WEFT_ASSIGN_OR_RETURN(const auto counts, NeighbourCounts(engine, side));
  WEFT_ASSIGN_OR_RETURN(const uint64_t size,
                        SumRows<uint64_t>(
                            engine,
                            [](int32_t& number, int32_t label, uint32_t count) {
                              if (label == kNoCluster) number = kNoCluster;
                              return label == kNoCluster ? 0 : count;
                            },
                            numbers[side], kept, counts));
  WEFT_ASSIGN_OR_RETURN(auto edges,
                        TallVector<NumberedEdge>::Create(engine, size));
  WEFT_ASSIGN_OR_RETURN(
      const auto is_wanted,
      MemberMask(engine, numbers[engine.store().row_side()], 1));
  // Their order makes no difference to a store.
  std::atomic<uint64_t> written = 0;
  EarliestError error;
  const auto write = [&](Waiting& part) {
    const uint64_t first = written.fetch_add(part.size);
    if (first + part.size <= size)
      error.Note(first, edges.Set(first, {part.edges.data(), part.size}));
    part.size = 0;
  };
  SlotParts<Waiting> parts(engine, {}, sizeof(Waiting));
  WEFT_RETURN_IF_ERROR(ReduceEdges(
      engine, numbers, parts.all(),
      [&](Waiting& part, int32_t left, int32_t right, float weight) {
        if (left == kNoCluster || right == kNoCluster) return;
        part.edges[part.size++] = {static_cast<uint32_t>(left),
                                   static_cast<uint32_t>(right), weight};
        if (part.size == part.edges.size()) write(part);
      },
      [](Waiting&) {}, {.row_factors = &is_wanted}));
  std::ranges::for_each(parts.all(), write);
  WEFT_RETURN_IF_ERROR(error.status());
  if (written != size) return MiscountedEdges();
  return edges;
}

}  // namespace

absl::StatusOr<Store> StoreOfSubgraph(Engine& engine, Side side,
                                      const Labels& kept) {
  WEFT_ASSIGN_OR_RETURN(const auto edges, CopyEdges(engine, side, kept));
  const EdgeSource source = [&](const EdgeSink& sink) {
    EdgeBatch batch;
    std::vector<NumberedEdge> run;
    for (size_t first = 0; first < edges.rows(); first += run.size()) {
      run.resize(Slice(first, 8192, edges.rows()).size());
      WEFT_RETURN_IF_ERROR(edges.Get(first, run));
      batch.Clear();
      batch.AddIntegers(run.size(), [&](size_t i) {
        return IntegerEdge{run[i].left + uint64_t{1},
                           run[i].right + uint64_t{1}, run[i].weight};
      });
      WEFT_RETURN_IF_ERROR(sink(batch));
    }
    return absl::OkStatus();
  };
  Workspace& workspace = engine.workspace();
  const Progress::Pause pause(workspace.progress());
  Directory directory(workspace.scratch());
  WEFT_RETURN_IF_ERROR(
      BuildStore(workspace, source, Duplicates::kSum, directory).status());
  return Store::Open(directory, workspace);
}

absl::StatusOr<Labels> FromSubgraph(Engine& engine, const Store& subgraph,
                                    Side side, const Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(PagedArray<int32_t> inner, ToPaged(engine, labels));
  // Each label plus 1, because the array starts as zeros.
  WEFT_ASSIGN_OR_RETURN(auto outer,
                        NewPaged<int32_t>(engine, engine.vertices(side)));
  WEFT_RETURN_IF_ERROR(WalkIds(
      subgraph, {.side = side,
                 .in_order = inner.is_paged() || outer.is_paged(),
                 .work = [&](const IdRun& run) {
                   run.ForEach([&](size_t i, std::string_view id) {
                     uint32_t number = 0;
                     std::from_chars(id.data(), id.data() + id.size(), number);
                     outer.Mutable(number - 1) = inner.Get(run.numbers[i]) + 1;
                   });
                   return absl::OkStatus();
                 }}));
  WEFT_RETURN_IF_ERROR(inner.status());
  return FromPaged(engine, outer, [](int32_t label) { return label - 1; });
}

uint64_t SubgraphTallBytes(uint64_t edges) {
  return TallVector<NumberedEdge>::BytesFor(edges);
}

}  // namespace weft
