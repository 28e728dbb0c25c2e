#include "io/read/typed/typed_edges.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "io/read/encoding.h"
#include "io/read/table/edge_columns.h"
#include "io/read/table/null_ids.h"
#include "io/read/text.h"
#include "io/read/typed/cell_texts.h"

namespace weft {
namespace {

// Whether each cell is sure to be UTF-8 without a NUL byte.
bool IsPlain(const TableCells& cells) {
  const auto* const texts = std::get_if<TextCells>(&cells);
  if (texts == nullptr) return true;
  uint8_t bits = 0;
  for (const uint8_t byte : texts->bytes()) bits |= byte | (byte - 1);
  return bits < 0x80;
}

// The weights of a batch.
class WeightCells {
 public:
  WeightCells(const TableCells& cells, char decimal_mark)
      : wholes_(std::get_if<std::vector<int64_t>>(&cells)),
        reals_(std::get_if<std::vector<double>>(&cells)),
        texts_(cells),
        decimal_mark_(decimal_mark) {}

  // 0 unless the cell is a number, and needs no further check.
  float Ordinary(size_t row) const {
    const double weight = is_text() ? 0 : Number(row);
    return weight >= kMinWeight && weight <= kMaxWeight
               ? static_cast<float>(weight)
               : 0;
  }

  absl::StatusOr<float> operator[](size_t row) {
    if (const float weight = Ordinary(row); weight > 0) return weight;
    return is_text() ? ParseWeight(texts_[row], decimal_mark_)
                     : CheckWeight(Number(row));
  }

 private:
  bool is_text() const { return reals_ == nullptr && wholes_ == nullptr; }
  double Number(size_t row) const {
    return reals_ != nullptr ? (*reals_)[row]
                             : static_cast<double>((*wholes_)[row]);
  }

  const std::vector<int64_t>* wholes_;
  const std::vector<double>* reals_;
  CellTexts texts_;
  char decimal_mark_;
};

class TypedEdgesReader final : public EdgeReader {
 public:
  TypedEdgesReader(TableInput table, TableLayout layout, EdgeColumns columns,
                   const ReadOptions& options)
      : table_(std::move(table)),
        layout_(std::move(layout)),
        columns_(std::move(columns)),
        nulls_{NullIds(layout_, columns_.ids.left, options),
               NullIds(layout_, columns_.ids.right, options)},
        skips_bad_rows_(options.skip_bad_lines),
        other_readings_(options.other_readings) {}

  std::string Describe() const override {
    return "typed table, " + DescribeColumns(layout_, columns_);
  }
  std::vector<std::string> Flags() const override {
    return ColumnFlags(layout_, columns_);
  }
  std::optional<TableColumns> Columns() const override {
    return ColumnsOf(layout_, columns_);
  }
  std::string Doubt() const override {
    for (const Side side : kSides) {
      if (MayHaveLostDigits(columns_.ids[side]))
        return absl::StrFormat(
            "the ids in %s are floats too large to be exact, so several may "
            "have become one; keep them as integers or text",
            layout_.ColumnName(columns_.ids[side]));
    }
    return columns_.doubt;
  }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    if (!std::exchange(has_begun_, true))
      WEFT_RETURN_IF_ERROR(table_.Begin(PlacesOf(columns_), RowsPerChunk()));
    chunk.first_line = table_.rows_read();
    WEFT_ASSIGN_OR_RETURN(chunk.cells, table_.Next());
    return !chunk.cells.empty();
  }

  [[gnu::flatten]] absl::Status Parse(Chunk& chunk) const override {
    const std::vector<TableCells>& cells = chunk.cells;
    CellTexts left(cells[0]);
    CellTexts right(cells[1]);
    WeightCells weights(cells.back(), columns_.decimal_mark);
    const bool is_plain = IsPlain(cells[0]) && IsPlain(cells[1]);
    ReadTally& tally = chunk.edges.tally();
    const auto add = [&](size_t row) {
      const PerSide<std::string_view> ids = {left[row], right[row]};
      for (const Side side : kSides) {
        if (ids[side].empty() ||
            nulls_[side].Has(ids[side], /*was_quoted=*/true, tally))
          return NullIds::Error(side, ids[side]);
        if (!is_plain) WEFT_RETURN_IF_ERROR(CheckIdText(ids[side]));
      }
      if (!columns_.weight) return chunk.edges.Add(ids.left, ids.right, 1);
      WEFT_ASSIGN_OR_RETURN(const float weight, weights[row]);
      return chunk.edges.Add(ids.left, ids.right, weight);
    };
    const int64_t* const lefts = IntegerIds(cells[0], Side::kLeft);
    const int64_t* const rights = IntegerIds(cells[1], Side::kRight);
    const auto weight_of = [&](size_t row) {
      return columns_.weight ? weights.Ordinary(row) : 1;
    };
    const auto has_integers = [&](size_t row) {
      return lefts != nullptr && rights != nullptr &&
             IdList::TakesAsInteger(lefts[row]) &&
             IdList::TakesAsInteger(rights[row]) && weight_of(row) != 0;
    };
    const size_t rows = tally.records = RowsIn(cells[0]);
    for (size_t row = 0; row < rows; ++row) {
      const size_t first = row;
      while (row < rows && has_integers(row)) ++row;
      if (row > first) {
        chunk.edges.AddIntegers(row - first, [&](size_t i) {
          return IntegerEdge{static_cast<uint64_t>(lefts[first + i]),
                             static_cast<uint64_t>(rights[first + i]),
                             weight_of(first + i)};
        });
      }
      if (const absl::Status status = row < rows ? add(row) : absl::OkStatus();
          !status.ok())
        WEFT_RETURN_IF_ERROR(Reject(chunk.first_line + row, status, tally));
    }
    return absl::OkStatus();
  }

  void PinOptions(ReadOptions& options) const override {
    if (options.is_later_part) return;
    if (layout_.sample.empty()) return options.format.clear();
    options.is_later_part = true;
    options.column_names = layout_.header;
    options.columns = columns_;
  }

  void HandOn(EarlierInputs& earlier) const override {
    if (!layout_.sample.empty()) HandOnNames(layout_, columns_, earlier);
  }

 private:
  // Null unless the cells are integers that need not be spelled to be checked.
  const int64_t* IntegerIds(const TableCells& cells, Side side) const {
    const auto* const wholes = std::get_if<std::vector<int64_t>>(&cells);
    return wholes == nullptr || nulls_[side].MayHaveIntegers() ? nullptr
                                                               : wholes->data();
  }

  bool MayHaveLostDigits(size_t column) const {
    const std::string& type = table_.column(column).type;
    if (!type.starts_with("float")) return false;
    const ColumnProfile ids = ColumnProfile::Of(layout_.sample, column);
    return std::max(ids.most, -ids.least) >=
           (type == "float64" ? 0x1p53 : 0x1p24);
  }

  // As many as keep a chunk's cells and edges to about a megabyte.
  size_t RowsPerChunk() const {
    constexpr size_t kBytesBesideText = 44;
    size_t text_bytes = 0;
    for (const Side side : kSides) {
      for (const std::string_view id : layout_.Cells(columns_.ids[side]))
        text_bytes += id.size();
    }
    const size_t row_bytes =
        kBytesBesideText +
        2 * text_bytes / std::max<size_t>(layout_.sample.size(), 1);
    return std::bit_floor(5 * kMiB / 4 / row_bytes);
  }

  [[gnu::noinline]] absl::Status Reject(uint64_t row,
                                        const absl::Status& status,
                                        ReadTally& tally) const {
    if (tally.bad_lines++ > 0) return absl::OkStatus();
    absl::Status located =
        WithContext(absl::StrFormat("%s: row %d", table_.name(), row), status);
    tally.first_bad_line = std::string(located.message());
    return skips_bad_rows_ ? absl::OkStatus()
                           : WithAdvice(located, other_readings_);
  }

  TableInput table_;
  const TableLayout layout_;
  const EdgeColumns columns_;
  const PerSide<NullIds> nulls_;
  const bool skips_bad_rows_;
  const std::string other_readings_;
  bool has_begun_ = false;
};

}  // namespace

std::vector<size_t> PlacesOf(const EdgeColumns& columns) {
  std::vector<size_t> places = {columns.ids.left, columns.ids.right};
  if (columns.weight) places.push_back(*columns.weight);
  return places;
}

OpenedReader OpenTypedEdges(TableInput table, TableLayout layout,
                            EdgeColumns columns, const ReadOptions& options) {
  WEFT_RETURN_IF_ERROR(table.CheckReadable(PlacesOf(columns)));
  if (columns.weight && table.column(*columns.weight).type == "text")
    WEFT_RETURN_IF_ERROR(
        WithContext(table.name(), SettleDecimalMark(layout, options, columns)));
  return std::make_unique<TypedEdgesReader>(std::move(table), std::move(layout),
                                            std::move(columns), options);
}

}  // namespace weft
