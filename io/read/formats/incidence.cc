// A dense table with a name for each row.

#include <algorithm>

#include "io/read/formats/dense_table.h"
#include "io/read/table/annotations.h"
#include "io/read/table/id_scores.h"
#include "io/read/table/table_shape.h"

namespace weft {
namespace {

constexpr size_t kWiderThanEdgeLists = 12;
// With so many, a table is likely even if the names of its rows repeat.
constexpr size_t kManyCells = 8;

// Without a header, the first column has to stand out from the cells.
std::optional<double> ScoreHeadless(const TableLayout& table) {
  const ColumnProfile& names = table.columns[0];
  const ColumnProfile& first = table.columns[1];
  const bool holds_no_ids =
      first.has_gaps() || first.fractions * 2 > first.values;
  if (table.width < 4 || !names.is_distinct() || names.fractions > 0 ||
      !holds_no_ids || !AreNumbersAlike(table, 1) || IsRagged(table))
    return std::nullopt;
  return names.is_numeric() ? kPlausible : kEvident;
}

// With annotations it could as well be an edge list with features.
std::optional<double> ScoreAnnotated(const TableLayout& table, Range cells) {
  if (cells.size() < 3 || cells.begin >= table.columns.size() ||
      table.sample.size() < 3 || table.columns[0].numbers_rows() ||
      (!table.columns[0].is_distinct() && cells.size() < kManyCells))
    return std::nullopt;
  if (IsId(table.columns[0].role) && IsId(table.columns[1].role) &&
      PairScore(table, 0, 1) > 0)
    return std::nullopt;
  TableLayout numbers;
  for (size_t i = cells.begin; i < std::min(cells.end, table.columns.size());
       ++i)
    numbers.columns.push_back(table.columns[i]);
  const bool are_unnamed =
      std::ranges::count(numbers.columns, NameRole::kUnknown,
                         &ColumnProfile::role) *
          5 >=
      std::ssize(numbers.columns) * 4;
  const size_t with_gaps =
      std::ranges::count_if(numbers.columns, &ColumnProfile::has_gaps);
  const bool are_cells =
      AreNumbersAlike(numbers, 0) ||
      (with_gaps * 2 > numbers.columns.size() &&
       std::ranges::all_of(numbers.columns, [](const ColumnProfile& column) {
         return column.numbers() == column.values;
       }));
  return are_unnamed && are_cells ? std::optional(kPlausible) : std::nullopt;
}

// An edge list with a header can be all numbers too. But its left ids repeat,
// its columns have telling names, and it has few zeros.
std::optional<double> ScoreIncidence(const TableLayout& table) {
  if (table.width < 3 || table.sample.empty()) return std::nullopt;
  if (table.header.empty())
    return table.sample.size() < 3 ? std::nullopt : ScoreHeadless(table);
  if (HoldsMarks(table) && table.columns[0].is_distinct()) return kEvident;
  if (const Range numbers = CellColumns(table, 0);
      numbers.size() + 1 < table.width)
    return ScoreAnnotated(table, numbers);
  size_t values = 0;
  size_t cells = 0;  // The values that can be weights.
  size_t gaps = 0;
  for (const ColumnProfile& column : std::span(table.columns).subspan(1)) {
    values += column.values;
    cells += column.numbers() + column.booleans;
    gaps += column.nulls + column.zeros + column.booleans;
  }
  const ColumnProfile& names = table.columns[0];
  const ColumnProfile& second = table.columns[1];
  const bool is_wide = table.width > kWiderThanEdgeLists;
  const bool are_alike = AreNumbersAlike(table, 1);
  // A word such as "user" can name a column of a matrix too.
  const bool second_is_id =
      NamesAVertex(second.name) &&
      !(are_alike && table.width > 3 && (is_wide || second.has_gaps()) &&
        !IsId(table.columns[2].role));
  const bool repeats_names =
      !names.is_distinct() && (!is_wide || names.is_numeric());
  if (cells * 10 < values * 9) return std::nullopt;
  if (second_is_id && (!is_wide || NamesAVertex(names.name) || !are_alike))
    return std::nullopt;
  if (repeats_names || names.fractions * 2 > names.values) return std::nullopt;

  const bool is_sparse =
      gaps * 5 >= table.sample.size() * (table.columns.size() - 1);
  if (is_wide || (is_sparse && table.width > 3 &&
                  (are_alike || second.role == NameRole::kUnknown)))
    return kEvident;
  if (table.HasIndexColumn()) {
    if (is_sparse || !names.is_numeric()) return kEvident;
    return are_alike && table.width > 4 ? std::optional(kPlausible)
                                        : std::nullopt;
  }
  const bool has_telling_names = second.role != NameRole::kUnknown ||
                                 table.columns[2].role != NameRole::kUnknown;
  const bool is_odd_as_edges =
      table.width > 3 ? are_alike || table.is_whole
                      : are_alike && table.is_whole && !names.is_numeric();
  return !has_telling_names && is_odd_as_edges &&
                 table.sample.size() > (table.width > 3 ? 2 : 4)
             ? std::optional(kPlausible)
             : std::nullopt;
}

OpenedReader OpenIncidence(Workspace& /*workspace*/, LineStream lines,
                           const ReadOptions& given) {
  ReadOptions options = given;
  options.header = given.header.value_or(true);
  return OpenDenseTable(std::move(lines), options, /*has_row_names=*/true);
}

}  // namespace

const TextFormat kIncidenceFormat = {.name = "incidence",
                                     .score = ScoreIncidence,
                                     .open = OpenIncidence,
                                     .has_columns = true};

}  // namespace weft
