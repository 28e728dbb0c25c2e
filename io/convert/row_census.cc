#include "io/convert/row_census.h"

#include <algorithm>
#include <utility>

#include "io/convert/store_geometry.h"
#include "io/parallel/own_lines.h"
#include "io/status.h"
#include "io/store/vertex_runs.h"

namespace weft {
namespace {

// Some rows of one component.
struct ComponentPart {
  uint32_t component = 0;
  uint32_t rows = 0;
  uint64_t edges = 0;
};

// What a run of rows adds to the file and to the components.
struct alignas(kOwnLines) CompletedRun {
  // Replaces each row's column with its component.
  absl::Status Fill(std::span<VertexRecord> rows, ColumnForest& forest) {
    for (VertexRecord& row : rows)
      row.component = forest.ComponentOf(row.component);
    // Most rows are in the component of the row that has the most neighbours.
    parts = {{std::ranges::max(rows, {}, &VertexRecord::neighbours).component}};
    for (const VertexRecord& row : rows) {
      const bool is_usual = row.component == parts.front().component;
      if (!is_usual && row.component != parts.back().component)
        parts.push_back({row.component});
      ComponentPart& part = is_usual ? parts.front() : parts.back();
      ++part.rows;
      part.edges += row.neighbours;
    }
    return CompressRecords(AsBytes(rows), frame);
  }

  std::vector<ComponentPart> parts;
  std::string frame;
};

// Goes on with the last of the `cuts`, and adds to the manifest's total weight.
void CutBlocks(std::span<const VertexRecord> rows, std::vector<BlockCut>& cuts,
               Manifest& manifest) {
  // Copies stay in registers.
  BlockCut block = cuts.back();
  double weight = manifest.total_weight;
  const uint64_t limit = manifest.block_edge_limit;
  for (const VertexRecord& row : rows) {
    if (block.rows.size() == kBlockRows ||
        (block.edges + row.neighbours > limit && block.edges > 0)) {
      cuts.back() = block;
      block = cuts.emplace_back(BlockCut{{block.rows.end, block.rows.end}});
    }
    ++block.rows.end;
    block.edges += row.neighbours;
    weight += row.degree;
  }
  cuts.back() = block;
  manifest.total_weight = weight;
}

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
      piece.frames += frame;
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
  rows_.WriteFrames(piece.frames);
  open_ = piece.last;
}

absl::StatusOr<std::vector<BlockCut>> RowCensus::Write(
    ColumnForest& forest, PagedArray<ComponentRecord>& components,
    Directory& directory, Manifest& manifest) {
  EndRow();
  WEFT_ASSIGN_OR_RETURN(const FileSeal seal, rows_.Finish());
  VertexRuns runs(*workspace_, {file_, seal, workspace_},
                  manifest.vertices[manifest.row_side()],
                  5 * kRecordFrameBytes);
  RecordWriter out(directory, VerticesFile(manifest.row_side()));
  std::vector<BlockCut> cuts = {{}};
  std::vector<CompletedRun> completed(runs.slots());
  const VertexRuns::Step complete = [&](size_t slot, Range,
                                        std::span<VertexRecord> rows) {
    return completed[slot].Fill(rows, forest);
  };
  const auto append = [&](size_t slot, Range run,
                          std::span<VertexRecord> rows) {
    if (forest.is_paged()) WEFT_RETURN_IF_ERROR(complete(slot, run, rows));
    for (const ComponentPart& part : completed[slot].parts) {
      ComponentRecord& component = components.Mutable(part.component);
      component.vertices[manifest.row_side()] += part.rows;
      component.edges += part.edges;
    }
    CutBlocks(rows, cuts, manifest);
    out.WriteFrames(completed[slot].frame);
    return absl::OkStatus();
  };
  WEFT_RETURN_IF_ERROR(
      runs.ForEach(forest.is_paged() ? nullptr : complete, append));
  WEFT_RETURN_IF_ERROR(out.Finish(manifest));
  return cuts;
}

void RowCensus::EndRow() {
  if (open_) rows_.Write(ObjectBytes(open_->Record()));
  open_.reset();
}

}  // namespace weft
