// Degrees, connected components and the order of the columns, from one look at
// the sorted edges.

#ifndef WEFT_IO_CONVERT_VERTEX_CENSUS_H_
#define WEFT_IO_CONVERT_VERTEX_CENSUS_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"

#include "io/convert/column_places.h"
#include "io/convert/edge_spool.h"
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
  absl::Status Add(std::span<const Edge> edges);

  // Writes the files about vertices, components and stripes, and enters them
  // and the graph's totals in `manifest`.
  absl::StatusOr<ColumnOrder> Finish(ColumnPlaces places, Directory& directory,
                                     Manifest& manifest);

  // After Finish(): the rows again, for their counts of neighbours.
  RecordReader Rows() const { return {row_file_, row_seal_}; }

 private:
  // Of a column. A double would pad it to 16 bytes.
  struct [[gnu::packed]] Totals {
    double degree;
    uint32_t neighbours;
  };

  // For each count of neighbours, the number of the first column that has it.
  using FirstNumbers = absl::flat_hash_map<uint32_t, uint32_t>;

  VertexCensus(Workspace& workspace, Directory& scratch)
      : workspace_(&workspace), rows_(scratch, kRowsFile) {}

  static constexpr const char* kRowsFile = "rows";

  // Adds to the totals of the columns under `end`, and leaves the edges of
  // later ones in `postponed_`.
  absl::Status AddTotals(std::span<const Edge> edges, size_t end);
  absl::Status AddPostponedTotals();
  uint32_t Root(uint32_t column);
  void EndRow();
  absl::StatusOr<uint32_t> NumberComponents();
  absl::Status WriteRowsAndComponents(Directory& directory, Manifest& manifest);
  absl::StatusOr<FirstNumbers> CountDegrees();
  // A counting sort. Calls `visit(place, number, totals)` for each column, by
  // rank.
  template <typename Visit>
  absl::Status ForEachNumber(FirstNumbers next, Visit visit);
  absl::Status WriteColumns(const FirstNumbers& first,
                            std::vector<StripeRecord>& stripes,
                            Directory& directory, Manifest& manifest);
  absl::StatusOr<PagedArray<uint32_t>> NumberColumns(const FirstNumbers& first,
                                                     Directory& directory,
                                                     Manifest& manifest);

  Workspace* workspace_;
  // Until NumberComponents(), a column's entry is its distance to its parent in
  // a union-find forest, and a row's `component` is one of its columns.
  PagedArray<uint32_t> components_;
  PagedArray<Totals> totals_;
  std::optional<EdgeSpool> postponed_;
  ColumnPlaces places_;
  RecordWriter rows_;
  File row_file_;
  FileSeal row_seal_;
  VertexRecord row_{};
  ExactSum row_degree_;
  uint32_t row_number_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_VERTEX_CENSUS_H_
