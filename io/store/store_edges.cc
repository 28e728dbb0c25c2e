#include "io/store/store_edges.h"

#include <cstring>

#include "io/memory/paged_array.h"
#include "io/store/block_reader.h"

namespace weft {
namespace {

// The ids of one side, by vertex number.
class IdTable {
 public:
  absl::Status Load(Workspace& workspace, const Store& store, Side side,
                    const VertexScreen& screen, uint64_t max_bytes) {
    size_t words = 0;
    WEFT_RETURN_IF_ERROR(
        store.ForEachId(side, [&](std::string_view id, uint32_t) {
          words += CeilDiv(id.size(), sizeof(uint64_t));
        }));
    WEFT_ASSIGN_OR_RETURN(
        places_, PagedArray<Place>::Create(workspace, store.vertices(side),
                                           max_bytes / 2, Access::kScattered));
    WEFT_ASSIGN_OR_RETURN(
        words_, PagedArray<uint64_t>::Create(workspace, words, max_bytes / 2,
                                             Access::kScattered));
    size_t next = 0;
    WEFT_RETURN_IF_ERROR(
        store.ForEachId(side, [&](std::string_view id, uint32_t vertex) {
          if (screen.drops_id && screen.drops_id(side, id)) return;
          places_.Mutable(vertex) = {next, id.size()};
          for (size_t i = 0; i < id.size(); i += sizeof(uint64_t))
            id.copy(reinterpret_cast<char*>(&words_.Mutable(next++)),
                    sizeof(uint64_t), i);
        }));

    RecordReader vertices = store.Records(VerticesFile(side));
    for (size_t vertex = 0; screen.drops_degree && vertex < places_.size();
         ++vertex) {
      VertexRecord record{};
      WEFT_RETURN_IF_ERROR(vertices.Read(record));
      if (screen.drops_degree(side, record.neighbours))
        places_.Mutable(vertex).bytes = 0;
    }
    return status();
  }

  // Empty for a vertex that is left out. It lasts until the next call.
  std::string_view Get(size_t vertex) {
    const Place place = places_.Get(vertex);
    for (size_t i = 0; i * sizeof(uint64_t) < place.bytes; ++i)
      text_[i] = words_.Get(place.word + i);
    return {reinterpret_cast<const char*>(text_.data()), place.bytes};
  }

  const absl::Status& status() const {
    return places_.status().ok() ? words_.status() : places_.status();
  }

 private:
  struct Place {
    uint64_t word : 48;
    uint64_t bytes : 16;
  };

  PagedArray<Place> places_;
  PagedArray<uint64_t> words_;
  std::vector<uint64_t> text_ =
      std::vector<uint64_t>((1 << 16) / sizeof(uint64_t));
};

}  // namespace

absl::Status ForEachNamedEdge(Workspace& workspace, const Store& store,
                              const VertexScreen& screen,
                              NamedEdgeVisit visit) {
  WEFT_ASSIGN_OR_RETURN(BlockReader reader,
                        BlockReader::Create(store, workspace.ledger()));
  // Rows are looked up nearly in order, so a small cache serves them.
  const uint64_t share = workspace.ledger().available() / 3;
  IdTable rows;
  IdTable columns;
  WEFT_RETURN_IF_ERROR(
      rows.Load(workspace, store, store.row_side(), screen, share / 4));
  WEFT_RETURN_IF_ERROR(columns.Load(workspace, store, store.column_side(),
                                    screen, share - share / 4));

  const bool rows_are_left = store.row_side() == Side::kLeft;
  const auto name = [&](uint32_t row, uint32_t column, float weight) {
    const std::string_view row_id = rows.Get(row);
    const std::string_view column_id = columns.Get(column);
    if (row_id.empty() || column_id.empty()) return absl::OkStatus();
    return rows_are_left ? visit(row_id, column_id, weight)
                         : visit(column_id, row_id, weight);
  };
  for (const BlockRecord& block : store.blocks()) {
    const absl::Status visited = reader.ReadEdges(block, name);
    for (const absl::Status& status :
         {rows.status(), columns.status(), visited})
      WEFT_RETURN_IF_ERROR(status);
    workspace.progress().Advance(block.edges);
    WEFT_RETURN_IF_ERROR(workspace.CheckCancelled());
  }
  return absl::OkStatus();
}

absl::StatusOr<uint64_t> ReadStore(Workspace& workspace, const Store& store,
                                   bool unweighted, const VertexScreen& screen,
                                   const EdgeSink& sink) {
  workspace.progress().Begin("read store", store.manifest().edges);
  EdgeBatch batch;
  uint64_t edges = 0;
  WEFT_RETURN_IF_ERROR(ForEachNamedEdge(
      workspace, store, screen,
      [&](std::string_view left, std::string_view right, float weight) {
        WEFT_RETURN_IF_ERROR(FlushIfFull(batch, sink));
        ++edges;
        return batch.Add(left, right, unweighted ? 1 : weight);
      }));
  WEFT_RETURN_IF_ERROR(sink(batch));
  return edges;
}

}  // namespace weft
