#include "engine/pass/subgraph.h"

#include <charconv>

#include "engine/pass/edges.h"
#include "engine/tall/rows.h"
#include "engine/tall/vertices.h"
#include "io/convert/store_builder.h"

namespace weft {
namespace {

struct NumberedEdge {
  uint32_t left;
  uint32_t right;
  float weight;
};

absl::StatusOr<TallVector<NumberedEdge>> CopyEdges(Engine& engine, Side side,
                                                   const Labels& kept) {
  PerSide<Labels> numbers;
  for (const Side each : kSides) {
    WEFT_ASSIGN_OR_RETURN(numbers[each], VertexNumbers(engine, each));
  }
  WEFT_ASSIGN_OR_RETURN(const auto counts, NeighbourCounts(engine, side));
  uint64_t size = 0;
  WEFT_RETURN_IF_ERROR(ScanRows(
      engine,
      [&](size_t, int32_t& number, int32_t label, uint32_t count) {
        if (label == kNoCluster) number = kNoCluster;
        size += label == kNoCluster ? 0 : count;
      },
      numbers[side], kept, counts));
  WEFT_ASSIGN_OR_RETURN(auto edges,
                        TallVector<NumberedEdge>::Create(engine, size));
  WEFT_ASSIGN_OR_RETURN(
      const auto is_wanted,
      MemberMask(engine, numbers[engine.store().row_side()], 1));
  TallWriter<NumberedEdge> writer(edges);
  WEFT_RETURN_IF_ERROR(ScanEdges(
      engine, numbers,
      [&](int32_t left, int32_t right, float weight) {
        if (left == kNoCluster || right == kNoCluster || size == 0) return;
        writer.Append({static_cast<uint32_t>(left),
                       static_cast<uint32_t>(right), weight});
        --size;
      },
      /*stride=*/1, &is_wanted));
  WEFT_RETURN_IF_ERROR(writer.Finish());
  return edges;
}

}  // namespace

absl::StatusOr<Store> StoreOfSubgraph(Engine& engine, Side side,
                                      const Labels& kept) {
  WEFT_ASSIGN_OR_RETURN(const auto edges, CopyEdges(engine, side, kept));
  const EdgeSource source = [&](const EdgeSink& sink) {
    TallReader<NumberedEdge> reader(edges);
    EdgeBatch batch;
    for (size_t i = 0; i < edges.rows(); ++i) {
      WEFT_RETURN_IF_ERROR(FlushIfFull(batch, sink));
      const auto [left, right, weight] = reader.Next();
      if (!reader.status().ok()) return reader.status();
      batch.AddIntegers(left + 1, right + 1, weight);
    }
    return sink(batch);
  };
  Workspace& workspace = engine.workspace();
  const Progress::Pause pause(workspace.progress());
  Directory directory(workspace.scratch());
  WEFT_RETURN_IF_ERROR(
      BuildStore(workspace, source, Duplicates::kSum, directory).status());
  return Store::Open(directory, workspace.ledger());
}

absl::StatusOr<Labels> FromSubgraph(Engine& engine, const Store& subgraph,
                                    Side side, const Labels& labels) {
  WEFT_ASSIGN_OR_RETURN(PagedArray<int32_t> inner, ToPaged(engine, labels));
  // Each label plus 1, because the array starts as zeros.
  WEFT_ASSIGN_OR_RETURN(auto outer,
                        NewPaged<int32_t>(engine, engine.vertices(side)));
  WEFT_RETURN_IF_ERROR(
      subgraph.ForEachId(side, [&](std::string_view id, uint32_t vertex) {
        uint32_t number = 0;
        std::from_chars(id.data(), id.data() + id.size(), number);
        outer.Mutable(number - 1) = inner.Get(vertex) + 1;
      }));
  WEFT_RETURN_IF_ERROR(inner.status());
  return FromPaged(engine, outer, [](int32_t label) { return label - 1; });
}

uint64_t SubgraphTallBytes(uint64_t edges) {
  return TallVector<NumberedEdge>::BytesFor(edges);
}

}  // namespace weft
