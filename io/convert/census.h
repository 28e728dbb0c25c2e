// Merges the repeats among the sorted edges, and learns all about the vertices
// from one look at them.

#ifndef WEFT_IO_CONVERT_CENSUS_H_
#define WEFT_IO_CONVERT_CENSUS_H_

#include <vector>

#include "absl/status/statusor.h"

#include "io/convert/column_census.h"
#include "io/convert/edge_flow.h"
#include "io/convert/merged_edges.h"
#include "io/convert/row_census.h"

namespace weft {

// What the shards are made from.
struct ShardContents {
  MergedEdges edges;
  std::vector<BlockCut> blocks;
  ColumnOrder columns;
};

class Census {
 public:
  // Takes all of `sorted`, whose columns are places under `columns`.
  static absl::StatusOr<Census> Take(Workspace& workspace,
                                     const SortedEdges& sorted,
                                     Duplicates duplicates, size_t columns);

  // The distinct edges.
  uint64_t edges() const { return edges_.size(); }

  // Writes the files about vertices, components and stripes, and enters them
  // and the graph's totals in `manifest`.
  absl::StatusOr<ShardContents> Write(ColumnPlaces places, Directory& directory,
                                      Manifest& manifest) &&;

 private:
  Census(Workspace& workspace, RowCensus rows)
      : workspace_(&workspace), rows_(std::move(rows)) {}

  absl::Status Count(const SortedEdges& sorted, Duplicates duplicates);
  absl::StatusOr<std::vector<BlockCut>> WriteRowsAndComponents(
      Directory& directory, Manifest& manifest);

  Workspace* workspace_;
  MergedEdges edges_;
  ColumnForest forest_;
  RowCensus rows_;
  ColumnCensus columns_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_CENSUS_H_
