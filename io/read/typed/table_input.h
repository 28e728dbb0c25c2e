// A typed table as an input: its name, its sample and its batches.

#ifndef WEFT_IO_READ_TYPED_TABLE_INPUT_H_
#define WEFT_IO_READ_TYPED_TABLE_INPUT_H_

#include <memory>
#include <string>
#include <vector>

#include "weft/table.h"

#include "io/process/progress.h"
#include "io/process/workspace.h"
#include "io/read/table/table_layout.h"

namespace weft {

// Its columns are numbered without the index, which is the first column if the
// schema says so, or else the one that pandas adds. Errors name the input.
class TableInput {
 public:
  // `bytes` is the size of its file, or 0 if it has none.
  TableInput(std::string name, std::shared_ptr<TypedTable> table,
             uint64_t bytes, Progress& progress);
  // One of the workspace's tables.
  static absl::StatusOr<TableInput> OpenNamed(Workspace& workspace,
                                              const std::string& name);

  const std::string& name() const { return name_; }
  const TableSchema& schema() const { return table_->schema(); }
  size_t width() const { return width_; }
  // If it has an index, that is column number width().
  bool has_index() const { return places_.size() > width_; }
  const TableSchema::Column& column(size_t index) const {
    return schema().columns[places_[index]];
  }
  std::vector<size_t> AllColumns() const;

  // With a header, and no rows yet.
  TableLayout EmptyLayout() const;
  // With the top of these columns for its sample.
  absl::StatusOr<TableLayout> Sample(const std::vector<size_t>& columns) const;

  // Fails if one of them is of a type that cannot be read.
  absl::Status CheckReadable(const std::vector<size_t>& columns) const;
  // As in TypedTable.
  absl::Status Begin(const std::vector<size_t>& columns, size_t rows);
  absl::StatusOr<std::vector<TableCells>> Next();
  uint64_t rows_read() const { return rows_read_; }

 private:
  absl::StatusOr<TableCells> Peek(size_t index, size_t rows) const;
  uint64_t ProgressSoFar() const;

  std::string name_;
  std::shared_ptr<TypedTable> table_;
  uint64_t bytes_;
  Progress* progress_;
  std::vector<size_t> places_;  // In the table, by column number.
  size_t width_ = 0;
  size_t columns_read_ = 0;
  uint64_t rows_read_ = 0;
};

}  // namespace weft

#endif  // WEFT_IO_READ_TYPED_TABLE_INPUT_H_
