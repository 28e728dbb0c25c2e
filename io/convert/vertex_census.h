// Degrees, connected components and the order of the columns, from one look at
// the sorted edges.

#ifndef WEFT_IO_CONVERT_VERTEX_CENSUS_H_
#define WEFT_IO_CONVERT_VERTEX_CENSUS_H_

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "io/convert/column_places.h"
#include "io/convert/exact_sum.h"
#include "io/memory/paged_array.h"
#include "io/store/layout.h"
#include "io/store/record_file.h"

namespace weft {

// What the shard writer needs to know of the columns.
struct ColumnOrder {
  // For each column by its place, its number in the store.
  PagedArray<uint32_t> numbers;
  std::vector<StripeRecord> stripes;
};

// Add() all edges, then Finish(). Not thread-safe.
class VertexCensus {
 public:
  static absl::StatusOr<VertexCensus> Create(Workspace& workspace,
                                             size_t columns);

  // Edges are distinct, and come in the order of their rows. The order inside a
  // row makes no difference. A column is known by its place.
  void Add(std::span<const Edge> edges);

  // Writes the files about vertices, components and stripes, and enters them
  // and the graph's totals in `manifest`.
  absl::StatusOr<ColumnOrder> Finish(ColumnPlaces places, Directory& directory,
                                     Manifest& manifest);

  // After Finish(): the rows again, for their counts of neighbours.
  FileReader Rows() const { return {rows_.file(), 0, rows_.written()}; }

 private:
  VertexCensus(Workspace& workspace, File rows)
      : workspace_(&workspace), rows_(std::move(rows)) {}

  uint32_t Root(uint32_t column);
  void EndRow();
  absl::StatusOr<uint32_t> NumberComponents();
  absl::Status WriteRowsAndComponents(Directory& directory, Manifest& manifest);
  absl::StatusOr<PagedArray<uint32_t>> NumberColumns();
  absl::Status WriteColumns(ColumnOrder& order, Directory& directory,
                            Manifest& manifest);

  Workspace* workspace_;
  // Until NumberComponents(), a column's `component` is its distance to its
  // parent in a union-find forest, and a row's is one of its columns.
  PagedArray<VertexRecord> columns_;
  ColumnPlaces places_;
  FileWriter rows_;
  VertexRecord row_{};
  ExactSum row_degree_;
  uint32_t row_number_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_VERTEX_CENSUS_H_
