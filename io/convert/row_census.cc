#include "io/convert/row_census.h"

#include <utility>

#include "io/convert/store_geometry.h"
#include "io/status.h"
#include "io/store/vertex_runs.h"

namespace weft {
namespace {

// Adds rows up, in their order.
class RowTotals {
 public:
  RowTotals(PagedArray<ComponentRecord>& components, Manifest& manifest)
      : components_(components), manifest_(manifest) {}

  void Add(std::span<const VertexRecord> rows) {
    // Copies stay in registers. Most rows are in the same component as the one
    // before.
    BlockCut block = cuts_.back();
    double weight = manifest_.total_weight;
    const uint64_t limit = manifest_.block_edge_limit;
    while (!rows.empty()) {
      const uint32_t number = rows.front().component;
      uint32_t count = 0;
      uint64_t edges = 0;
      for (; count < rows.size() && rows[count].component == number; ++count) {
        const uint32_t neighbours = rows[count].neighbours;
        if (block.rows.size() == kBlockRows ||
            (block.edges + neighbours > limit && block.edges > 0)) {
          cuts_.back() = block;
          block =
              cuts_.emplace_back(BlockCut{{block.rows.end, block.rows.end}});
        }
        ++block.rows.end;
        block.edges += neighbours;
        edges += neighbours;
        weight += rows[count].degree;
      }
      ComponentRecord& component = components_.Mutable(number);
      component.edges += edges;
      component.vertices[manifest_.row_side()] += count;
      rows = rows.subspan(count);
    }
    cuts_.back() = block;
    manifest_.total_weight = weight;
  }

  std::vector<BlockCut> TakeCuts() { return std::move(cuts_); }

 private:
  PagedArray<ComponentRecord>& components_;
  Manifest& manifest_;
  std::vector<BlockCut> cuts_ = {{}};
};

}  // namespace

absl::StatusOr<RowCensus> RowCensus::Create(Workspace& workspace) {
  Directory scratch(workspace.scratch());
  RowCensus census(workspace, scratch);
  // Nothing is written yet, so this only tells whether the file was made.
  WEFT_RETURN_IF_ERROR(census.rows_.Finish().status());
  WEFT_ASSIGN_OR_RETURN(census.file_, scratch.Open(kRowsFile));
  return census;
}

absl::Status RowCensus::Count(std::span<const Edge> edges, ColumnForest& forest,
                              Piece& piece) {
  constexpr size_t kAhead = 96;
  piece = {};
  std::vector<VertexRecord> records;
  std::string frame;
  for (size_t i = 0; i < edges.size();) {
    Row row = {.number = edges[i].row, .column = edges[i].column};
    const size_t first = i;
    for (; i < edges.size() && edges[i].row == row.number; ++i) {
      if (i + kAhead < edges.size()) forest.Prefetch(edges[i + kAhead].column);
      row.degree.Add(edges[i].weight);
      row.column = forest.Join(row.column, edges[i].column);
    }
    row.neighbours = i - first;
    if (first == 0 || i == edges.size()) {
      (first == 0 ? piece.first : piece.last) = row;
    } else {
      records.push_back(row.Record());
    }
    if (records.size() == kFrameVertices ||
        (i == edges.size() && !records.empty())) {
      WEFT_RETURN_IF_ERROR(CompressRecords(AsBytes(std::span(records)), frame));
      piece.frames.push_back(frame);
      records.clear();
    }
  }
  return forest.status();
}

void RowCensus::Append(const Piece& piece, ColumnForest& forest) {
  if (!piece.first) return;
  if (open_ && open_->number == piece.first->number) {
    open_->neighbours += piece.first->neighbours;
    open_->degree.Add(piece.first->degree);
    forest.Join(open_->column, piece.first->column);
  } else {
    EndRow();
    open_ = piece.first;
  }
  if (!piece.last) return;
  EndRow();
  for (const std::string& frame : piece.frames) rows_.WriteFrame(frame);
  open_ = piece.last;
}

absl::StatusOr<std::vector<BlockCut>> RowCensus::Write(
    ColumnForest& forest, PagedArray<ComponentRecord>& components,
    Directory& directory, Manifest& manifest) {
  EndRow();
  WEFT_ASSIGN_OR_RETURN(const FileSeal seal, rows_.Finish());
  VertexRuns runs(*workspace_, {file_, seal, workspace_},
                  manifest.vertices[manifest.row_side()],
                  4 * kRecordFrameBytes);
  RecordWriter out(directory, VerticesFile(manifest.row_side()));
  RowTotals totals(components, manifest);
  std::vector<std::string> frames(runs.slots());
  const VertexRuns::Step complete = [&](size_t slot, Range,
                                        std::span<VertexRecord> rows) {
    for (VertexRecord& row : rows)
      row.component = forest.ComponentOf(row.component);
    return CompressRecords(AsBytes(rows), frames[slot]);
  };
  WEFT_RETURN_IF_ERROR(
      runs.ForEach(forest.is_paged() ? nullptr : complete,
                   [&](size_t slot, Range run, std::span<VertexRecord> rows) {
                     if (forest.is_paged())
                       WEFT_RETURN_IF_ERROR(complete(slot, run, rows));
                     totals.Add(rows);
                     out.WriteFrame(frames[slot]);
                     return absl::OkStatus();
                   }));
  WEFT_RETURN_IF_ERROR(out.Finish(manifest));
  return totals.TakeCuts();
}

void RowCensus::EndRow() {
  if (open_) rows_.Write(ObjectBytes(open_->Record()));
  open_.reset();
}

}  // namespace weft
