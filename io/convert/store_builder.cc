#include "io/convert/store_builder.h"

#include <algorithm>
#include <limits>
#include <optional>
#include <vector>

#include "io/convert/base_store.h"
#include "io/convert/edge_numbering.h"
#include "io/convert/edge_sorter.h"
#include "io/convert/shard_writer.h"
#include "io/system/pipeline.h"

namespace weft {
namespace {

// Merges the repeats among sorted edges. They come in the order of their
// weights, so a sum does not depend on the order of the input.
class DistinctEdges {
 public:
  // `visit` must outlive this.
  DistinctEdges(Duplicates duplicates, EdgeVisit visit)
      : duplicates_(duplicates), visit_(visit) {}

  // The last edge stays open, because it may come again.
  absl::Status Add(std::span<Edge> edges) {
    Edge open = open_;
    double weight = weight_;
    double heaviest = 0;
    size_t closed = 0;
    for (const Edge edge : edges) {
      if (edge.row == open.row && edge.column == open.column) {
        weight = duplicates_ == Duplicates::kSum ? weight + edge.weight
                                                 : edge.weight;
        continue;
      }
      heaviest = std::max(heaviest, weight);
      open.weight =
          duplicates_ == Duplicates::kOnce ? 1 : static_cast<float>(weight);
      if (weight > 0) edges[closed++] = open;
      open = edge;
      weight = edge.weight;
    }
    open_ = open;
    weight_ = weight;
    if (heaviest > kMaxWeight * (1 + std::numeric_limits<float>::epsilon())) {
      return InputError(
          "repeats of one edge add up to %g, above the largest weight of %g "
          "(--duplicates max keeps one of them)",
          heaviest, kMaxWeight);
    }
    return visit_(edges.first(closed));
  }

  absl::Status Finish() {
    Edge sentinel = {kMaxVertices, kMaxVertices, 1};
    return Add({&sentinel, 1});
  }

 private:
  const Duplicates duplicates_;
  const EdgeVisit visit_;
  Edge open_{};
  double weight_ = 0;
};

struct SortedEdges {
  absl::Status Drain(Workspace& workspace, EdgeVisit visit) {
    return base ? base->Merge(sorter, visit) : sorter.Drain(workspace, visit);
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
                                          SortedEdges sorted,
                                          Duplicates duplicates, size_t columns,
                                          EdgeSpool& out) {
  workspace.progress().Begin("merge edges", sorted.count);
  WEFT_ASSIGN_OR_RETURN(VertexCensus census,
                        VertexCensus::Create(workspace, columns));
  const auto keep = [&](std::span<Edge> edges) {
    const auto count = [&] {
      census.Add(edges);
      return absl::OkStatus();
    };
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
  EdgeSpool distinct(std::move(scratch));
  WEFT_ASSIGN_OR_RETURN(
      VertexCensus census,
      MergeRepeats(workspace, std::move(sorted), duplicates,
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
