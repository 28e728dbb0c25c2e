#include "io/convert/store_builder.h"

#include <optional>

#include "io/convert/base_store.h"
#include "io/convert/distinct_edges.h"
#include "io/convert/edge_numbering.h"
#include "io/convert/edge_sorter.h"
#include "io/convert/shard_writer.h"
#include "io/parallel/pipeline.h"

namespace weft {
namespace {

struct SortedEdges {
  // Call it once. It gives the sorter's memory back.
  absl::Status Drain(Workspace& workspace, EdgeVisit visit) {
    return base ? base->Merge(std::move(sorter), visit)
                : EdgeSorter(std::move(sorter)).Drain(workspace, visit);
  }

  // After Drain(). It gives the base's memory back.
  absl::StatusOr<ColumnPlaces> TakePlaces(const MemoryLedger& ledger,
                                          size_t columns) {
    if (!base) return ColumnPlaces();
    absl::StatusOr<ColumnPlaces> places =
        base->Places(columns, ledger.available() / 3);
    base.reset();
    return places;
  }

  std::optional<BaseStore> base;
  EdgeSorter sorter;
  uint64_t count = 0;
};

absl::StatusOr<SortedEdges> NumberAndSort(Workspace& workspace,
                                          const EdgeSource& source,
                                          const Store* base,
                                          Directory& directory,
                                          Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(const std::unique_ptr<EdgeNumbering> numbering,
                        EdgeNumbering::Create(workspace));
  SortedEdges sorted;
  if (base != nullptr) {
    workspace.progress().Begin("read store");
    WEFT_RETURN_IF_ERROR(numbering->AddIdsOf(*base));
    sorted.base.emplace(workspace, *base);
    sorted.count = base->manifest().edges;
  }
  WEFT_RETURN_IF_ERROR(source([&](const EdgeBatch& batch) {
    sorted.count += batch.size();
    if (sorted.base) sorted.base->Note(batch);
    return numbering->Add(batch);
  }));

  WEFT_RETURN_IF_ERROR(numbering->RankIds(directory, manifest));
  WEFT_ASSIGN_OR_RETURN(
      sorted.sorter,
      sorted.base
          ? sorted.base->Sort(*numbering, manifest)
          : EdgeSorter::Sort(workspace, numbering->Edges(manifest.row_side())));
  return sorted;
}

absl::StatusOr<VertexCensus> MergeRepeats(Workspace& workspace,
                                          SortedEdges& sorted,
                                          Duplicates duplicates, size_t columns,
                                          EdgeSpool& out) {
  workspace.progress().Begin("merge edges", sorted.count);
  WEFT_ASSIGN_OR_RETURN(VertexCensus census,
                        VertexCensus::Create(workspace, columns));
  const auto keep = [&](std::span<Edge> edges) {
    const auto count = [&] { return census.Add(edges); };
    return RunTwoAtATime(workspace, {count, [&] { return out.Append(edges); }});
  };
  DistinctEdges distinct(duplicates, keep);
  WEFT_RETURN_IF_ERROR(sorted.Drain(workspace, [&](std::span<Edge> edges) {
    workspace.progress().Advance(edges.size());
    return distinct.Add(edges);
  }));
  WEFT_RETURN_IF_ERROR(distinct.Finish());
  if (sorted.count > out.size())
    workspace.progress().Notice(absl::StrFormat(
        "merged %s", Counted(sorted.count - out.size(), "repeated edge")));
  return census;
}

}  // namespace

absl::StatusOr<Manifest> BuildStore(Workspace& workspace,
                                    const EdgeSource& source,
                                    Duplicates duplicates, Directory& directory,
                                    const Store* base) {
  // For the spools, readers and writers that are open at one time.
  WEFT_ASSIGN_OR_RETURN(const Reservation small_buffers,
                        workspace.ledger().Reserve(3 * kMiB, "conversion"));
  Manifest manifest;
  WEFT_ASSIGN_OR_RETURN(
      SortedEdges sorted,
      NumberAndSort(workspace, source, base, directory, manifest));

  WEFT_ASSIGN_OR_RETURN(File scratch, workspace.NewScratchFile());
  EdgeSpool distinct(std::move(scratch), /*keeps_rows=*/false);
  const size_t column_count = manifest.vertices[manifest.column_side()];
  WEFT_ASSIGN_OR_RETURN(
      VertexCensus census,
      MergeRepeats(workspace, sorted, duplicates, column_count, distinct));
  WEFT_ASSIGN_OR_RETURN(ColumnPlaces places,
                        sorted.TakePlaces(workspace.ledger(), column_count));
  WEFT_ASSIGN_OR_RETURN(ColumnOrder columns,
                        census.Finish(std::move(places), directory, manifest));
  WEFT_RETURN_IF_ERROR(WriteShards(workspace, distinct, census.Rows(),
                                   std::move(columns), directory, manifest));

  WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(kManifestFile));
  WEFT_RETURN_IF_ERROR(file.Append(FormatManifest(manifest)));
  return manifest;
}

}  // namespace weft
