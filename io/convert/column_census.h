// The degrees of the columns, and the order that follows from them.

#ifndef WEFT_IO_CONVERT_COLUMN_CENSUS_H_
#define WEFT_IO_CONVERT_COLUMN_CENSUS_H_

#include <optional>
#include <span>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"

#include "io/convert/column_forest.h"
#include "io/convert/column_places.h"
#include "io/convert/edge_spool.h"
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

// An array that each edge looks into. It may take nearly all the free memory,
// because a miss is a small read.
absl::StatusOr<PagedArray<uint32_t>> ArrayForEdges(Workspace& workspace,
                                                   size_t columns);

// Add() all the distinct edges, and then Write() the columns. A column is known
// by its place.
class ColumnCensus {
 public:
  static absl::StatusOr<ColumnCensus> Create(Workspace& workspace,
                                             size_t columns);

  // A column's edges come in the order of their rows. Unless it is paged, calls
  // for different columns may overlap.
  absl::Status Add(std::span<const Edge> edges) {
    return AddUnder(totals_.held(), edges);
  }
  bool is_paged() const { return totals_.is_paged(); }
  // After the last Add().
  absl::Status AddPostponed();

  // Writes the files about columns and stripes, and enters them in `manifest`.
  absl::StatusOr<ColumnOrder> Write(ColumnForest forest, ColumnPlaces places,
                                    Directory& directory,
                                    Manifest& manifest) &&;

 private:
  // A double would pad it to 16 bytes.
  struct [[gnu::packed]] Totals {
    double degree;
    uint32_t neighbours;
  };

  // A counter for each number of neighbours. A graph has at most sqrt(2 edges)
  // distinct ones.
  struct ByDegree {
    uint32_t& operator[](uint32_t neighbours) {
      return neighbours < of_few.size() ? of_few[neighbours]
                                        : of_many[neighbours];
    }

    std::vector<uint32_t> of_few = std::vector<uint32_t>(1024);
    absl::flat_hash_map<uint32_t, uint32_t> of_many;
  };

  // Adds to the totals of the columns under `end`, and leaves the edges of
  // later ones in `postponed_`.
  absl::Status AddUnder(size_t end, std::span<const Edge> edges);
  Range RanksOf(size_t part) const;
  absl::Status CountDegrees(size_t parts);
  // A counting sort. Calls `visit(place, number, totals)` for each column, by
  // rank within each part.
  template <typename Visit>
  absl::Status ForEachNumber(bool in_order, Visit visit);
  absl::Status WriteRecords(ColumnForest forest,
                            std::vector<StripeRecord>& stripes,
                            Directory& directory, Manifest& manifest);
  absl::StatusOr<PagedArray<uint32_t>> WriteNumbers(Directory& directory,
                                                    Manifest& manifest);

  Workspace* workspace_ = nullptr;
  PagedArray<Totals> totals_;
  std::optional<EdgeSpool> postponed_;
  ColumnPlaces places_;
  // The ranks are cut into parts, which are numbered side by side. This has the
  // first number that each gives to a column of each degree.
  std::vector<ByDegree> first_numbers_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_COLUMN_CENSUS_H_
