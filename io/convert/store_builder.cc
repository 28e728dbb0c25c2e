#include "io/convert/store_builder.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "io/convert/edge_numbering.h"
#include "io/convert/edge_sorter.h"
#include "io/convert/shard_writer.h"
#include "io/system/pipeline.h"

namespace weft {
namespace {

constexpr size_t kBatchEdges = 32768;
constexpr size_t kBatchesInFlight = 3;

// Reads sorted edges with their repeats merged. Repeats come in the order of
// their weights, so a sum does not depend on the order of the input.
class DistinctEdges {
 public:
  DistinctEdges(EdgeSorter& sorter, Duplicates duplicates)
      : sorter_(sorter), duplicates_(duplicates) {}

  // `room` has a place more than it reads at a time. Returns how many it
  // filled.
  absl::StatusOr<size_t> Read(std::span<Edge> room) {
    WEFT_ASSIGN_OR_RETURN(const std::span<Edge> edges,
                          sorter_.Read(room.subspan(1)));
    size_t count = 0;
    for (const Edge edge : edges) {
      if (weight_ > 0 && edge.row == open_.row && edge.column == open_.column) {
        weight_ = duplicates_ == Duplicates::kSum ? weight_ + edge.weight
                                                  : edge.weight;
        continue;
      }
      if (weight_ > 0) room[count++] = Close();
      open_ = edge;
      weight_ = edge.weight;
    }
    if (sorter_.unread() == 0) room[count++] = Close();
    if (heaviest_ > kMaxWeight * (1 + std::numeric_limits<float>::epsilon())) {
      return InputError(
          "repeats of one edge add up to %g, above the largest weight of %g "
          "(--duplicates max keeps one of them)",
          heaviest_, kMaxWeight);
    }
    return count;
  }

 private:
  Edge Close() {
    heaviest_ = std::max(heaviest_, weight_);
    return {open_.row, open_.column,
            duplicates_ == Duplicates::kOnce ? 1 : static_cast<float>(weight_)};
  }

  EdgeSorter& sorter_;
  const Duplicates duplicates_;
  Edge open_{};
  double weight_ = 0;
  double heaviest_ = 0;
};

absl::StatusOr<EdgeSorter> NumberAndSort(Workspace& workspace,
                                         const EdgeSource& source,
                                         Directory& directory,
                                         Manifest& manifest) {
  WEFT_ASSIGN_OR_RETURN(const std::unique_ptr<EdgeNumbering> numbering,
                        EdgeNumbering::Create(workspace));
  WEFT_RETURN_IF_ERROR(
      source([&](const EdgeBatch& batch) { return numbering->Add(batch); }));

  WEFT_RETURN_IF_ERROR(numbering->RankIds(directory, manifest));
  return EdgeSorter::Sort(workspace, *numbering, manifest.row_side());
}

absl::StatusOr<VertexCensus> MergeRepeats(Workspace& workspace,
                                          EdgeSorter sorter,
                                          Duplicates duplicates, size_t columns,
                                          EdgeSpool& out) {
  const uint64_t records = sorter.unread();
  workspace.progress().Begin("merge edges", records);
  struct Batch {
    Buffer<Edge> edges;
    size_t size = 0;
  };
  std::vector<Batch> batches(kBatchesInFlight);
  for (Batch& batch : batches) {
    WEFT_ASSIGN_OR_RETURN(
        batch.edges, Buffer<Edge>::Allocate(workspace.ledger(), kBatchEdges + 1,
                                            "merging the edges"));
  }
  WEFT_ASSIGN_OR_RETURN(VertexCensus census,
                        VertexCensus::Create(workspace, columns));
  DistinctEdges distinct(sorter, duplicates);
  WEFT_RETURN_IF_ERROR(RunPipeline(
      workspace, {.slots = batches.size(),
                  .read = [&](size_t slot) -> absl::StatusOr<bool> {
                    if (sorter.unread() == 0) return false;
                    workspace.progress().Advance(
                        std::min<uint64_t>(kBatchEdges, sorter.unread()));
                    WEFT_ASSIGN_OR_RETURN(batches[slot].size,
                                          distinct.Read(batches[slot].edges));
                    return true;
                  },
                  .finish =
                      [&](size_t slot) {
                        const std::span edges =
                            batches[slot].edges.first(batches[slot].size);
                        census.Add(edges);
                        return out.Append(edges);
                      }}));
  if (records > out.size())
    workspace.progress().Notice(absl::StrFormat(
        "merged %s", Counted(records - out.size(), "repeated edge")));
  return census;
}

}  // namespace

absl::StatusOr<Manifest> BuildStore(Workspace& workspace,
                                    const EdgeSource& source,
                                    Duplicates duplicates,
                                    Directory& directory) {
  // For the spools, readers and writers that are open at one time.
  WEFT_ASSIGN_OR_RETURN(const Reservation small_buffers,
                        workspace.ledger().Reserve(3 * kMiB, "conversion"));
  Manifest manifest;
  WEFT_ASSIGN_OR_RETURN(EdgeSorter sorter,
                        NumberAndSort(workspace, source, directory, manifest));

  WEFT_ASSIGN_OR_RETURN(File scratch, workspace.NewScratchFile());
  EdgeSpool distinct(std::move(scratch));
  WEFT_ASSIGN_OR_RETURN(
      VertexCensus census,
      MergeRepeats(workspace, std::move(sorter), duplicates,
                   manifest.vertices[manifest.column_side()], distinct));
  WEFT_ASSIGN_OR_RETURN(ColumnOrder columns,
                        census.Finish(directory, manifest));
  WEFT_RETURN_IF_ERROR(WriteShards(workspace, distinct, census.Rows(),
                                   std::move(columns), directory, manifest));

  WEFT_ASSIGN_OR_RETURN(const File file, directory.Create(kManifestFile));
  WEFT_RETURN_IF_ERROR(file.Append(FormatManifest(manifest)));
  return manifest;
}

}  // namespace weft
