#include "io/read/formats/dense_table.h"

#include <algorithm>
#include <cmath>

#include "io/read/formats/vertex_names.h"
#include "io/read/table/annotations.h"
#include "io/read/table/cell_type.h"
#include "io/read/table/edge_columns.h"
#include "io/read/table/table_reader.h"

namespace weft {
namespace {

bool NamesAMargin(std::string_view name) {
  const std::string lower = Lowercase(name);
  return lower == "all" || lower == "sum" || lower == "total" ||
         lower == "totals" || lower.ends_with(" total");
}

double Sum(const std::vector<std::string_view>& cells, char decimal_mark) {
  double sum = 0;
  for (const std::string_view cell : cells) {
    if (!IsNull(cell))
      sum += ParseMark(cell) == true
                 ? 1
                 : ParseNumber(cell, decimal_mark).value_or(0);
  }
  return sum;
}

// Whether `margin` is the sum of `cells`, or the mean of those that are there.
bool SumsUp(std::string_view margin, const std::vector<std::string_view>& cells,
            char decimal_mark) {
  const double sum = Sum(cells, decimal_mark);
  const auto count =
      static_cast<double>(cells.size() - std::ranges::count_if(cells, IsNull));
  const double value =
      IsNull(margin) ? 0 : ParseNumber(margin, decimal_mark).value_or(0);
  return std::abs(value - sum) <= 1e-3 * sum ||
         std::abs(value * count - sum) <= 1e-2 * sum;
}

// The column that holds the rows' totals, or 0. A word such as "total" can name
// an ordinary one.
size_t MarginColumn(const TableLayout& table, char decimal_mark) {
  if (table.header.size() < 4) return 0;
  for (const size_t column : {table.header.size() - 1, size_t{1}}) {
    // pandas' margins may hold any aggregate.
    if (column > 1 && table.header[column] == "All" && table.is_whole &&
        !table.sample.empty() && table.sample.back()[0] == "All")
      return column;
    if (NamesAMargin(table.header[column]) &&
        std::ranges::all_of(table.sample, [&](const TableRow& row) {
          std::vector<std::string_view> cells(row.begin(), row.end());
          cells.resize(table.header.size());
          cells[0] = {};
          const std::string_view margin = std::exchange(cells[column], {});
          return NamesAMargin(row[0]) || SumsUp(margin, cells, decimal_mark);
        }))
      return column;
  }
  return 0;
}

class DenseReader final : public TableReader {
 public:
  DenseReader(LineStream lines, const ReadOptions& options, TableLayout table,
              std::optional<size_t> names, Range cells, char decimal_mark)
      : TableReader(std::move(lines), options, std::move(table)),
        names_(names),
        cells_(cells),
        decimal_mark_(decimal_mark),
        margin_(names == 0 && cells.begin == 1
                    ? MarginColumn(layout(), decimal_mark)
                    : 0),
        row_(options.earlier.rows) {}

  std::string Describe() const override {
    std::string text = absl::StrFormat(
        "%s, %s, rows (left) by columns (right)",
        names_ ? "incidence table" : "dense matrix", layout().Describe());
    if (names_ && cells_.size() + 1 < layout().width)
      absl::StrAppendFormat(&text, ", with cells only from %s to %s",
                            layout().ColumnName(cells_.begin),
                            layout().ColumnName(cells_.end - 1));
    return margin_ > 0 ? text + ", without the totals in " +
                             layout().ColumnName(margin_)
                       : text;
  }
  std::vector<std::string> Flags() const override { return GivenFlags(); }
  void HandOn(EarlierInputs& earlier) const override { earlier.rows = row_; }

  absl::StatusOr<bool> Next(Chunk& chunk) override {
    if (names_) return TableReader::Next(chunk);
    return NextInOrder(chunk, [&](Chunk& text) {
      return ForEachRow(text, [&](const FieldSplitter& row, std::string_view) {
        Digits digits;
        return ParseCells(Spell(++row_, digits), row, text.edges);
      });
    });
  }

  absl::Status Parse(Chunk& chunk) const override {
    if (!names_) return absl::OkStatus();
    return ForEachRow(chunk, [&](const FieldSplitter& row, std::string_view) {
      const std::string_view name =
          *names_ < row.fields().size() ? row.fields()[*names_] : "";
      if (!IsMarginRow(row.fields())) return ParseCells(name, row, chunk.edges);
      ++chunk.edges.tally().totals;
      return absl::OkStatus();
    });
  }

 private:
  // A word such as "total" can name an ordinary row.
  bool IsMarginRow(const Fields& fields) const {
    if (!NamesAMargin(fields[0])) return false;
    for (size_t column = 1; margin_ == 0 && column < layout().columns.size();
         ++column) {
      std::vector<std::string_view> cells;
      for (const TableRow& row : layout().sample) {
        if (row[0] != fields[0] && column < row.size())
          cells.emplace_back(row[column]);
      }
      const std::string_view cell =
          column < fields.size() ? fields[column] : "";
      // A total is at least that of the sample.
      const bool is_larger =
          !layout().is_whole && ParseNumber(cell, decimal_mark_).value_or(0) >=
                                    Sum(cells, decimal_mark_);
      if (!is_larger && !SumsUp(cell, cells, decimal_mark_)) return false;
    }
    return true;
  }

  absl::StatusOr<float> CellWeight(std::string_view cell) const {
    if (cell == "0" || IsNull(cell)) return 0;
    absl::StatusOr<float> weight =
        options().weight_rule().Parse(cell, decimal_mark_);
    if (weight.ok() || IsNumeric(cell)) return weight;
    if (const std::optional<bool> mark = ParseMark(cell)) return *mark ? 1 : 0;
    return InputError(
        "cell %s is not a number (--right names the first column of cells)",
        Quoted(cell));
  }

  absl::Status ParseCells(std::string_view name, const FieldSplitter& row,
                          EdgeBatch& edges) const {
    const Fields& fields = row.fields();
    const TableRow& header = layout().header;
    if (header.empty() ? row.fields_with_empty() < layout().width
                       : fields.size() > header.size())
      return InputError("the row has %d fields, and the table %d",
                        fields.size(), layout().width);
    // A bad row adds no edge.
    std::vector<std::pair<size_t, float>> cells;
    const size_t end =
        header.empty() ? fields.size() : std::min(fields.size(), cells_.end);
    for (size_t i = cells_.begin; i < end; ++i) {
      WEFT_ASSIGN_OR_RETURN(const float weight, CellWeight(fields[i]));
      if (weight != 0 && (i != margin_ || i == 0))
        cells.emplace_back(i, weight);
    }
    Digits digits;
    for (const auto& [i, weight] : cells)
      WEFT_RETURN_IF_ERROR(edges.Add(
          name,
          header.empty() ? Spell(i + 1 - cells_.begin, digits) : header[i],
          weight));
    return absl::OkStatus();
  }

  const std::optional<size_t> names_;  // The column that names the rows.
  const Range cells_;
  const char decimal_mark_;
  const size_t margin_;
  uint64_t row_;
};

}  // namespace

OpenedReader OpenDenseTable(LineStream lines, ReadOptions options,
                            bool has_row_names) {
  WEFT_ASSIGN_OR_RETURN(TableLayout table, ReadTableLayout(lines, options));
  const TableRow& header = table.header;
  if (header.size() > 2 &&
      std::equal(header.begin() + 2, header.end(), header.begin() + 1))
    return InputError(
        "%s: every column is named %s; if the names are on a later line, "
        "remove the lines above it",
        lines.name(), Quoted(header[1]));
  // A cell of two bytes brings its column's name into the batch.
  size_t name_bytes = 0;
  for (const std::string& name : header) name_bytes += name.size();
  options.chunk_bytes /=
      2 + name_bytes / std::max<size_t>(header.size(), 1) / 8;
  if (!options.weight.empty())
    return UsageError("--weight does not apply to a dense table");
  WEFT_ASSIGN_OR_RETURN(std::optional<size_t> names,
                        FindColumn(table, options.left));
  WEFT_ASSIGN_OR_RETURN(const std::optional<size_t> first,
                        FindColumn(table, options.right));
  if (has_row_names) names = names.value_or(0);
  Range cells = names ? CellColumns(table, *names) : Range{0, table.width};
  cells.begin = first.value_or(cells.begin);
  if (names >= cells.begin || cells.begin >= cells.end)
    return UsageError(
        "%s: the cells must follow the column that names the rows",
        lines.name());
  std::vector<std::string_view> values;
  for (const TableRow& row : table.sample) {
    for (size_t i = cells.begin; i < std::min(row.size(), cells.end); ++i)
      values.emplace_back(row[i]);
  }
  const char decimal_mark = options.decimal_mark.value_or(DecimalMark(values));
  if (header.empty()) {
    for (const TableRow& row : table.sample)
      table.most_fields = std::max(table.most_fields, row.size());
  }
  return std::make_unique<DenseReader>(
      std::move(lines), options, std::move(table), names, cells, decimal_mark);
}

}  // namespace weft
