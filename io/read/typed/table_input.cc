#include "io/read/typed/table_input.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/read/text.h"
#include "io/read/typed/cell_texts.h"

namespace weft {

TableInput::TableInput(std::string name, std::shared_ptr<TypedTable> table,
                       uint64_t bytes, Progress& progress)
    : name_(std::move(name)),
      table_(std::move(table)),
      bytes_(bytes),
      progress_(&progress) {
  const std::vector<TableSchema::Column>& columns = schema().columns;
  const auto find = [&](const char* name) -> size_t {
    return std::ranges::find(columns, name, &TableSchema::Column::name) -
           columns.begin();
  };
  // An index of several levels may hold the ids.
  const size_t index = schema().has_index ? 0
                       : find("__index_level_1__") < columns.size()
                           ? columns.size()
                           : find("__index_level_0__");
  for (size_t place = 0; place < columns.size(); ++place) {
    if (place != index) places_.push_back(place);
  }
  width_ = places_.size();
  if (index < columns.size()) places_.push_back(index);
}

absl::StatusOr<TableInput> TableInput::OpenNamed(Workspace& workspace,
                                                 const std::string& name) {
  const std::shared_ptr<TypedTable>& table = workspace.tables().named.at(name);
  WEFT_RETURN_IF_ERROR(WithContext(name, table->Open()));
  return TableInput(name, table, 0, workspace.progress());
}

std::vector<size_t> TableInput::AllColumns() const {
  std::vector<size_t> all(width());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

TableLayout TableInput::EmptyLayout() const {
  TableLayout layout = {.width = width(), .most_fields = width()};
  for (size_t index = 0; index < width(); ++index)
    layout.header.push_back(column(index).name);
  return layout;
}

absl::StatusOr<TableLayout> TableInput::Sample(
    const std::vector<size_t>& columns) const {
  constexpr size_t kMostRows = 2000;
  constexpr size_t kFewestRows = 8;
  constexpr size_t kMostCells = 65536;
  constexpr size_t kMostCellBytes = 256;
  const size_t rows = std::clamp(kMostCells / width(), kFewestRows, kMostRows);
  TableLayout layout = EmptyLayout();
  for (const size_t index : columns) {
    if (!column(index).is_readable) continue;
    WEFT_ASSIGN_OR_RETURN(const TableCells cells, Peek(index, rows));
    CellTexts texts(cells);
    layout.sample.resize(std::max(layout.sample.size(), RowsIn(cells)),
                         TableRow(width()));
    for (size_t row = 0; row < RowsIn(cells); ++row)
      layout.sample[row][index] = texts[row].substr(0, kMostCellBytes);
  }
  for (size_t row = 0; row < layout.sample.size(); ++row) {
    TableRow& cells = layout.sample[row];
    // A list looks like an id, so that it is refused rather than passed over.
    for (const size_t index : columns) {
      if (!column(index).is_readable)
        cells[index] = absl::StrFormat("[%d]", row / 2);
    }
    // As a line of text is split.
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
  }
  layout.is_whole = layout.sample.size() < rows;
  layout.Profile();
  return layout;
}

absl::Status TableInput::CheckReadable(
    const std::vector<size_t>& columns) const {
  for (const size_t index : columns) {
    if (!column(index).is_readable)
      return InputError(
          "%s: column %s has the type %s, which weft does not read; %s", name_,
          Quoted(column(index).name), column(index).type,
          column(index).type == "list"
              ? "give each of its items a row (explode does that)"
              : "convert it to text or numbers, or leave it out");
  }
  return absl::OkStatus();
}

absl::Status TableInput::Begin(const std::vector<size_t>& columns,
                               size_t rows) {
  WEFT_RETURN_IF_ERROR(CheckReadable(columns));
  std::vector<size_t> places = columns;
  for (size_t& place : places) place = places_[place];
  columns_read_ = places.size();
  if (bytes_ == 0) progress_->ForgetTotal();
  return WithContext(name_, table_->Begin(places, rows));
}

absl::StatusOr<std::vector<TableCells>> TableInput::Next() {
  absl::StatusOr<std::vector<TableCells>> batch = table_->Next();
  if (!batch.ok()) return WithContext(name_, batch.status());
  if (batch->empty()) return batch;
  const size_t rows = RowsIn(batch->front());
  if (std::cmp_not_equal(std::ranges::count(*batch, rows, RowsIn),
                         columns_read_))
    return InputError("%s: the columns differ in length", name_);
  const uint64_t before = ProgressSoFar();
  rows_read_ += rows;
  progress_->Advance(ProgressSoFar() - before);
  return batch;
}

absl::StatusOr<TableCells> TableInput::Peek(size_t index, size_t rows) const {
  absl::StatusOr<TableCells> cells = table_->Peek(places_[index], rows);
  return cells.ok() ? std::move(cells) : WithContext(name_, cells.status());
}

uint64_t TableInput::ProgressSoFar() const {
  if (bytes_ == 0 || schema().rows == 0) return rows_read_;
  return static_cast<uint64_t>(static_cast<double>(rows_read_) /
                               static_cast<double>(schema().rows) *
                               static_cast<double>(bytes_));
}

}  // namespace weft
