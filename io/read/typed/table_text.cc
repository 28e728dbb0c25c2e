#include "io/read/typed/table_text.h"

#include <algorithm>

#include "io/labels/label_table.h"
#include "io/read/typed/cell_texts.h"

namespace weft {
namespace {

// `cell_at(column)` gives each of the `width` cells.
template <typename CellAt>
void AppendRow(size_t width, CellAt cell_at, std::string& text) {
  for (size_t column = 0; column < width; ++column) {
    if (const std::string_view cell = cell_at(column); !cell.empty())
      AppendField(cell, text);
    text += column + 1 < width ? '\t' : '\n';
  }
}

class TableTextSource final : public ByteSource {
 public:
  TableTextSource(TableInput table, std::string header)
      : table_(std::move(table)), text_(std::move(header)) {}

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) override {
    while (sent_ == text_.size() && !has_ended_)
      WEFT_RETURN_IF_ERROR(SpellBatch());
    size = text_.copy(data, size, sent_);
    sent_ += size;
    return size;
  }

 private:
  absl::Status SpellBatch() {
    WEFT_ASSIGN_OR_RETURN(const std::vector<TableCells> batch, table_.Next());
    has_ended_ = batch.empty();
    text_.clear();
    sent_ = 0;
    std::vector<CellTexts> texts(batch.begin(), batch.end());
    for (size_t row = 0; !has_ended_ && row < RowsIn(batch.front()); ++row)
      AppendRow(
          texts.size(), [&](size_t column) { return texts[column][row]; },
          text_);
    return absl::OkStatus();
  }

  TableInput table_;
  std::string text_;
  size_t sent_ = 0;
  bool has_ended_ = false;
};

}  // namespace

void ExpectTableText(ReadOptions& options) {
  options.encoding.clear();
  options.separator = "\t";
  options.header = true;
  options.quotes = true;
  options.header_may_recur = false;
}

absl::StatusOr<InputStream> TextOfTable(TableInput table,
                                        const std::vector<size_t>& columns) {
  constexpr size_t kBatchCells = 131072;
  if (columns.empty()) return InputError("%s has no column", table.name());
  WEFT_RETURN_IF_ERROR(
      table.Begin(columns, CeilDiv(kBatchCells, columns.size())));
  std::string header;
  AppendRow(
      columns.size(),
      [&](size_t place) -> std::string_view {
        return table.column(columns[place]).name;
      },
      header);
  std::string name = table.name();
  return InputStream(std::move(name), std::make_unique<TableTextSource>(
                                          std::move(table), std::move(header)));
}

TextSample TextOfSample(const TableLayout& layout) {
  TextSample sample = {.is_whole = layout.is_whole};
  const auto append = [&](const TableRow& row) {
    AppendRow(
        layout.width,
        [&](size_t column) {
          return column < row.size() ? row[column] : std::string_view();
        },
        sample.text);
  };
  append(layout.header);
  std::ranges::for_each(layout.sample, append);
  return sample;
}

}  // namespace weft
