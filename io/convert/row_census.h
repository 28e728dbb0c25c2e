// The degree and the component of each row, and the cuts between blocks.

#ifndef WEFT_IO_CONVERT_ROW_CENSUS_H_
#define WEFT_IO_CONVERT_ROW_CENSUS_H_

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

#include "io/convert/column_forest.h"
#include "io/convert/exact_sum.h"
#include "io/store/layout.h"
#include "io/store/record_file.h"

namespace weft {

// A block of rows, before it is written.
struct BlockCut {
  Range rows;
  uint64_t edges = 0;
};

// Count() and Append() each piece of the distinct edges, and then Write() the
// rows.
class RowCensus {
 public:
  // A row, or the part of it that one piece has.
  struct Row {
    VertexRecord Record() const { return {degree.value(), neighbours, column}; }

    uint32_t number = 0;
    uint32_t neighbours = 0;
    uint32_t column = 0;  // One of its component's.
    ExactSum degree;
  };

  // The first and last rows of a piece may have more edges in others. Those
  // between are compressed records.
  struct Piece {
    std::optional<Row> first;
    std::string frames;
    std::optional<Row> last;
  };

  static absl::StatusOr<RowCensus> Create(Workspace& workspace);

  // It joins the columns of each row. Calls may overlap as far as the forest
  // allows.
  static absl::Status Count(std::span<const Edge> edges, ColumnForest& forest,
                            Piece& piece);

  // Takes the pieces in order, one at a time.
  void Append(const Piece& piece, ColumnForest& forest);

  // Writes the rows' file, and adds them to their `components` and to the
  // manifest's total weight. The forest's trees are numbered, and the manifest
  // has its edges and its limit for blocks.
  absl::StatusOr<std::vector<BlockCut>> Write(
      ColumnForest& forest, PagedArray<ComponentRecord>& components,
      Directory& directory, Manifest& manifest);

 private:
  RowCensus(Workspace& workspace, Directory& scratch)
      : workspace_(&workspace), rows_(scratch, kRowsFile) {}

  static constexpr const char* kRowsFile = "rows";

  void EndRow();

  Workspace* workspace_;
  RecordWriter rows_;
  File file_;
  std::optional<Row> open_;
};

}  // namespace weft

#endif  // WEFT_IO_CONVERT_ROW_CENSUS_H_
