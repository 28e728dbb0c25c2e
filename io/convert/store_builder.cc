#include "io/convert/store_builder.h"

#include <optional>

#include "io/convert/base_store.h"
#include "io/convert/census.h"
#include "io/convert/edge_numbering.h"
#include "io/convert/edge_sorter.h"
#include "io/convert/shard_writer.h"

namespace weft {
namespace {

// Sorts the edges of `source`, in `sorter` or, if there are `stored` ones too,
// in `base`. Returns how many there are.
absl::StatusOr<uint64_t> NumberAndSort(Workspace& workspace,
                                       const EdgeSource& source,
                                       const Store* stored,
                                       std::optional<BaseStore>& base,
                                       EdgeSorter& sorter, Directory& directory,
                                       Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(const std::unique_ptr<EdgeNumbering> numbering,
                        EdgeNumbering::Create(workspace));
  uint64_t count = 0;
  if (stored != nullptr) {
    workspace.progress().Begin("read store");
    WEFT_RETURN_IF_ERROR(numbering->AddIdsOf(*stored));
    base.emplace(workspace, *stored);
    count = stored->manifest().edges;
  }
  WEFT_RETURN_IF_ERROR(source([&](EdgeBatch& batch) {
    count += batch.size();
    if (base) base->Note(batch);
    return numbering->Add(batch);
  }));
  WEFT_RETURN_IF_ERROR(numbering->RankIds(directory, manifest));
  if (base) {
    WEFT_RETURN_IF_ERROR(base->Sort(*numbering, manifest));
  } else {
    WEFT_ASSIGN_OR_RETURN(
        sorter,
        EdgeSorter::Sort(workspace, numbering->Edges(manifest.row_side())));
  }
  return count;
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
  std::optional<BaseStore> update;
  EdgeSorter sorter;
  WEFT_ASSIGN_OR_RETURN(const uint64_t count,
                        NumberAndSort(workspace, source, base, update, sorter,
                                      directory, manifest));

  workspace.progress().Begin("merge edges", count);
  const size_t columns = manifest.vertices[manifest.column_side()];
  WEFT_ASSIGN_OR_RETURN(const SortedEdges sorted,
                        update ? update->Edges() : sorter.Edges());
  WEFT_ASSIGN_OR_RETURN(Census census,
                        Census::Take(workspace, sorted, duplicates, columns));
  if (count > census.edges())
    workspace.progress().Notice(
        "merged " + Counted(count - census.edges(), "repeated edge"));
  sorter.Close(workspace);
  WEFT_ASSIGN_OR_RETURN(ColumnPlaces places,
                        update ? update->Places(columns) : ColumnPlaces());
  update.reset();

  WEFT_ASSIGN_OR_RETURN(
      ShardContents contents,
      std::move(census).Write(std::move(places), directory, manifest));
  WEFT_RETURN_IF_ERROR(
      WriteShards(workspace, std::move(contents), directory, manifest));
  WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(kManifestFile));
  WEFT_RETURN_IF_ERROR(file.Append(FormatManifest(manifest)));
  return manifest;
}

}  // namespace weft
