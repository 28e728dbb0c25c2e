#include "io/convert/census.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "io/convert/distinct_edges.h"
#include "io/convert/store_geometry.h"
#include "io/parallel/dealt.h"
#include "io/parallel/pipeline.h"
#include "io/process/machine.h"
#include "io/status.h"

namespace weft {
namespace {

// What counting a piece takes beside its edges: a frame of rows, zstd's tables,
// and packed edges.
constexpr uint64_t kCountingBytes = kMiB;
// Neighbouring columns share a lane, and so do not share lines of the cache
// with another.
constexpr uint32_t kColumnsTogether = 16;

}  // namespace

absl::StatusOr<Census> Census::Take(Workspace& workspace,
                                    const SortedEdges& sorted,
                                    Duplicates duplicates, size_t columns) {
  WEFT_ASSIGN_OR_RETURN(RowCensus rows, RowCensus::Create(workspace));
  Census census(workspace, std::move(rows));
  WEFT_ASSIGN_OR_RETURN(PagedArray<uint32_t> entries,
                        ArrayForEdges(workspace, columns));
  census.forest_ = ColumnForest(std::move(entries));
  WEFT_ASSIGN_OR_RETURN(census.columns_,
                        ColumnCensus::Create(workspace, columns));
  WEFT_RETURN_IF_ERROR(census.Count(sorted, duplicates));
  return census;
}

absl::Status Census::Count(const SortedEdges& sorted, Duplicates duplicates) {
  struct Slot {
    SortedPiece sorted;
    Dealt<Edge> by_column;
    RowCensus::Piece rows;
    MergedEdges::Piece merged;
  };
  MemoryLedger& ledger = workspace_->ledger();
  // The conversion's small buffers cover two slots.
  std::vector<Slot> slots(
      std::min({sorted.slots, MostFilesForStep(),
                2 + ledger.available() / 2 / kCountingBytes}));
  WEFT_ASSIGN_OR_RETURN(
      const Reservation memory,
      ledger.Reserve((std::max<size_t>(slots.size(), 2) - 2) * kCountingBytes,
                     "more threads"));

  const bool may_deal =
      !columns_.is_paged() &&
      slots.size() * sorted.most_edges * sizeof(Edge) < ledger.available();
  // The columns' sums are about a sixth of the work, so a lane keeps up with
  // four threads.
  const size_t lanes =
      may_deal ? std::bit_ceil(CeilDiv(workspace_->threads(), 4)) : 1;
  for (Slot& slot : slots)
    WEFT_RETURN_IF_ERROR(
        slot.by_column.Allocate(ledger, lanes, sorted.most_edges));
  WEFT_ASSIGN_OR_RETURN(edges_, MergedEdges::Create(*workspace_, slots.size()));

  DistinctEdges distinct(duplicates);
  const auto count_rows = [&](Slot& slot) {
    return RowCensus::Count(slot.sorted.edges, forest_, slot.rows);
  };
  return RunPipeline(
      *workspace_,
      {.slots = slots.size(),
       .read = [&](size_t i) -> absl::StatusOr<bool> {
         WEFT_ASSIGN_OR_RETURN(const bool more,
                               sorted.claim(i, slots[i].sorted));
         if (more) WEFT_RETURN_IF_ERROR(distinct.Join(slots[i].sorted));
         return more;
       },
       .work =
           [&](size_t i) {
             Slot& slot = slots[i];
             WEFT_RETURN_IF_ERROR(sorted.fill(i, slot.sorted));
             workspace_->progress().Advance(slot.sorted.edges.size());
             WEFT_RETURN_IF_ERROR(distinct.Merge(slot.sorted));
             WEFT_ASSIGN_OR_RETURN(slot.merged,
                                   edges_.Write(i, slot.sorted.edges));
             slot.by_column.Deal(slot.sorted.edges, [lanes](const Edge& edge) {
               return edge.column / kColumnsTogether & (lanes - 1);
             });
             return forest_.is_paged() ? absl::OkStatus() : count_rows(slot);
           },
       .lanes = lanes,
       .lane =
           [&](size_t i, size_t lane) {
             return columns_.Add(slots[i].by_column[lane]);
           },
       .finish =
           [&](size_t i) {
             if (forest_.is_paged()) WEFT_RETURN_IF_ERROR(count_rows(slots[i]));
             rows_.Append(slots[i].rows, forest_);
             edges_.Append(slots[i].merged);
             return absl::OkStatus();
           }});
}

absl::StatusOr<ShardContents> Census::Write(ColumnPlaces places,
                                            Directory& directory,
                                            Manifest& manifest) && {
  workspace_->progress().Begin("order columns");
  manifest.edges = edges();
  manifest.block_edge_limit = BlockEdgeLimit(edges());
  WEFT_RETURN_IF_ERROR(columns_.AddPostponed());
  WEFT_ASSIGN_OR_RETURN(manifest.components,
                        forest_.NumberTrees(*workspace_, places));
  ShardContents contents = {std::move(edges_)};
  WEFT_ASSIGN_OR_RETURN(contents.blocks,
                        WriteRowsAndComponents(directory, manifest));
  WEFT_ASSIGN_OR_RETURN(
      contents.columns,
      std::move(columns_).Write(std::move(forest_), std::move(places),
                                directory, manifest));
  return contents;
}

absl::StatusOr<std::vector<BlockCut>> Census::WriteRowsAndComponents(
    Directory& directory, Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(
      auto components,
      PagedArray<ComponentRecord>::Create(*workspace_, manifest.components,
                                          workspace_->ledger().available() / 2,
                                          Access::kScattered));
  WEFT_ASSIGN_OR_RETURN(std::vector<BlockCut> blocks,
                        rows_.Write(forest_, components, directory, manifest));
  const Side side = manifest.column_side();
  for (size_t i = 0; i < manifest.vertices[side]; ++i)
    ++components.Mutable(forest_.ComponentOf(i)).vertices[side];

  RecordWriter file(directory, kComponentsFile, workspace_);
  components.ForEachRun(1024,
                        [&](size_t, std::span<const ComponentRecord> run) {
                          file.Write(AsBytes(run));
                        });
  for (const absl::Status& status :
       {forest_.status(), components.status(), file.Finish(manifest)})
    WEFT_RETURN_IF_ERROR(status);
  return blocks;
}

}  // namespace weft
