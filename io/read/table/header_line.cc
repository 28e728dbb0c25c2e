#include "io/read/table/header_line.h"

#include <algorithm>
#include <array>
#include <optional>

#include "io/read/table/cell_type.h"
#include "io/read/table/table_shape.h"

namespace weft {
namespace {

// A header repeats where files were joined. An id repeats in other rows.
bool Recurs(const TableRow& row, size_t column, const TableLayout& below) {
  return std::ranges::any_of(below.sample, [&](const TableRow& other) {
    return other != row && column < other.size() &&
           other[column] == row[column];
  });
}

// For "V1 V2" and "0 1 2", which R and pandas give to columns without names.
HeaderVerdict JudgeNumberedRow(const TableRow& row, const TableLayout& below) {
  const std::string stem = row[0].substr(0, row[0].find_first_of("0123456789"));
  const auto fits = [&](size_t column) {
    const std::vector<std::string_view> cells = below.Cells(column);
    return cells.empty() ||
           std::ranges::any_of(cells, [&](std::string_view cell) {
             return cell.starts_with(stem) &&
                    IsNumeric(cell.substr(stem.size()));
           });
  };
  if (!fits(0) || !fits(1))
    return below.sample.size() > 2 || !stem.empty() ? HeaderVerdict::kHeader
                                                    : HeaderVerdict::kDoubtful;
  if (!stem.empty() || row[0] != "0" || Recurs(row, 0, below))
    return HeaderVerdict::kData;
  const ColumnProfile left = ColumnProfile::Of(below.sample, 0);
  const ColumnProfile right = ColumnProfile::Of(below.sample, 1);
  const bool lies_apart =
      left.values > 3 && std::min(left.least, right.least) >= 10;
  const bool others_recur = row.size() > 2 && left.values >= 10 &&
                            left.distinct * 5 <= left.values * 2 &&
                            !below.dialect.is_spaces();
  return lies_apart || others_recur ? HeaderVerdict::kDoubtful
                                    : HeaderVerdict::kData;
}

// A pivot table's "userId,501,502,503" or "site,2019,2020,2021".
bool NumbersNameColumns(const TableRow& row, const TableLayout& below) {
  if (row.size() < 3 || IsNumeric(row[0]) || below.sample.size() < 2)
    return false;
  const ColumnProfile names = ColumnProfile::Of(below.sample, 0);
  std::vector<TableRow> numbers;
  for (size_t i = 1; i < std::min(row.size(), TableLayout::kMostProfiles); ++i)
    numbers.push_back({row[i]});
  const ColumnProfile top = ColumnProfile::Of(numbers, 0);
  // The last may name a margin.
  if (!names.is_distinct() || !top.is_distinct() ||
      top.wholes + 1 < numbers.size() || top.wholes < 2)
    return false;
  const ColumnProfile first = ColumnProfile::Of(below.sample, 1);
  const bool is_plain = row.size() > 3 && top.is_sorted;
  if (names.is_numeric() || NamesAVertex(row[0]))
    return is_plain || NamesAVertex(row[0]);
  return is_plain && !HasDigit(row[0]) &&
         (first.has_gaps() || first.fractions + first.booleans > 0 ||
          (top.counts_up() && top.least > first.most));
}

// `row` has at least two cells.
HeaderVerdict JudgeWholeRow(const TableRow& row, const TableLayout& below) {
  // An index, or a table's corner.
  if (row[0].empty() && !below.Cells(0).empty() &&
      (row.size() > 2 || !Recurs(row, 1, below) || row[1] == "0"))
    return HeaderVerdict::kHeader;
  // pandas calls a column of counts "0".
  if (row.size() == 3 && row[2] == "0" && NamesAVertex(row[0]) &&
      NamesAVertex(row[1]))
    return HeaderVerdict::kHeader;
  if (AreNumbered(row)) return JudgeNumberedRow(row, below);
  if (NumbersNameColumns(row, below) ||
      (HoldsMarks(below) && !IsNull(row[1]) && !ParseMark(row[1])))
    return HeaderVerdict::kHeader;

  size_t text_above_numbers = 0;
  for (size_t column = 0;
       column < std::min(row.size(), TableLayout::kMostProfiles); ++column) {
    const ColumnProfile cells = ColumnProfile::Of(below.sample, column);
    if (cells.values > 0 &&
        !cells.Mostly(cells.numbers() + cells.dates + cells.booleans))
      continue;
    const CellType type = TypeOf(row[column]);
    if (type != CellType::kText && type != CellType::kNull)
      return HeaderVerdict::kData;
    if (cells.values > 0 && type == CellType::kText) ++text_above_numbers;
  }
  const int names =
      (NamesAVertex(row[0]) ? 1 : 0) + (NamesAVertex(row[1]) ? 1 : 0);
  const bool recurs = Recurs(row, 0, below) || Recurs(row, 1, below);
  if (row.size() > 2 && (IsWeight(RoleOf(row[2])) || NamesATime(row[2])) &&
      (text_above_numbers > 0 || names == 2))
    return HeaderVerdict::kHeader;
  if (recurs)
    return text_above_numbers == row.size() ||
                   (names == 2 &&
                    !(Recurs(row, 0, below) && Recurs(row, 1, below)))
               ? HeaderVerdict::kDoubtful
               : HeaderVerdict::kData;
  if (names == 2 ||
      (row.size() > 2 && std::ranges::count_if(row, NamesAVertex) >= 2 &&
       !Recurs(row, 2, below)) ||
      (row.size() > 2 && !HasDigit(row[0]) && !IsNumeric(row[1]) &&
       AreNumbered(std::span(row).subspan(1))))
    return HeaderVerdict::kHeader;

  // Ids such as "u17" below a name such as "reader".
  constexpr size_t kFewestForShape = 3;
  const auto stands_out = [&](size_t column) {
    const ColumnProfile cells = ColumnProfile::Of(below.sample, column);
    return !HasDigit(row[column]) && !IsNull(row[column]) &&
           cells.values >= kFewestForShape && cells.Mostly(cells.with_digits);
  };
  if (text_above_numbers > 1 || (stands_out(0) && stands_out(1)))
    return HeaderVerdict::kHeader;
  if (text_above_numbers == 1) {
    // A lone bad weight, or one odd id, looks much the same.
    return HasDigit(row[0]) || HasDigit(row[1])
               ? (names > 0 ? HeaderVerdict::kDoubtful : HeaderVerdict::kData)
           : names > 0 || below.sample.size() >= kFewestForShape
               ? HeaderVerdict::kHeader
               : HeaderVerdict::kDoubtful;
  }
  if (HasDigit(row[0]) || HasDigit(row[1])) return HeaderVerdict::kData;
  return names == 1 || stands_out(0) || stands_out(1) ? HeaderVerdict::kDoubtful
                                                      : HeaderVerdict::kData;
}

// R leaves the name of the index column out altogether. Its rows have distinct
// names.
bool LacksIndexName(const TableRow& row, const TableLayout& below) {
  const auto is_longer = [&](const TableRow& other) {
    return other.size() > below.width;
  };
  if (row.size() + 1 != below.width ||
      std::ranges::any_of(below.sample, is_longer))
    return false;
  const ColumnProfile first = ColumnProfile::Of(below.sample, 0);
  const ColumnProfile last = ColumnProfile::Of(below.sample, row.size());
  const bool lacks_weight_name =
      NamesAVertex(row.back()) && last.is_like_weights();
  const bool lacks_time_name =
      last.has_times() && !NamesATime(row.back()) && NamesAVertex(row[0]);
  return first.is_distinct() &&
         (first.numbers_rows() || !(lacks_weight_name || lacks_time_name));
}

// For a row that is narrower than those below. A header may follow a title.
HeaderVerdict JudgeShortRow(TableRow& row, const TableLayout& below,
                            bool is_vouched_for) {
  if (row.size() < 2 || below.sample.empty()) return HeaderVerdict::kTitle;
  TableLayout rest = {.dialect = below.dialect,
                      .sample = {below.sample.begin() + 1, below.sample.end()}};
  const TableRow& next = below.sample.front();
  if (next.size() >= below.width &&
      JudgeWholeRow(next, rest) == HeaderVerdict::kHeader)
    return HeaderVerdict::kTitle;

  if (LacksIndexName(row, below) && std::ranges::none_of(row, IsNumeric) &&
      !Recurs(row, 0, below)) {
    row.insert(row.begin(), "");
    return HeaderVerdict::kHeader;
  }
  if (!is_vouched_for && (next.size() < below.width ||
                          JudgeWholeRow(row, below) != HeaderVerdict::kHeader))
    return HeaderVerdict::kTitle;
  row.resize(below.width);
  return HeaderVerdict::kHeader;
}

}  // namespace

HeaderVerdict JudgeTopRow(TableRow& row, const TableLayout& below,
                          const ReadOptions& options, bool is_ruled) {
  const auto has = [&](const std::string& name) {
    return !name.empty() &&
           std::ranges::count(row, Lowercase(name), Lowercase) > 0;
  };
  if (options.is_later_part) {
    // A later part need not repeat the first one's header.
    const bool has_names = has(options.earlier.ids.left) &&
                           has(options.earlier.ids.right) &&
                           std::ranges::none_of(row, IsNumeric);
    return has_names ? HeaderVerdict::kHeader : HeaderVerdict::kData;
  }
  bool names_columns = false;
  bool has_named = false;
  for (const std::string* column :
       {&options.left, &options.right, &options.weight}) {
    if (column->empty() || ParseCount(*column)) continue;
    names_columns = true;
    has_named = has_named || has(*column);
  }
  const bool is_vouched_for = options.header || names_columns || is_ruled;
  if (row.size() < below.width)
    return JudgeShortRow(
        row, below,
        has_named || (options.header && row.size() + 1 == below.width));
  return is_vouched_for ? HeaderVerdict::kHeader : JudgeWholeRow(row, below);
}

bool FirstRowStandsAlone(const TableLayout& layout) {
  if (!layout.header.empty() || layout.sample.empty() ||
      layout.sample.front().size() < 2)
    return false;
  const TableRow& row = layout.sample.front();
  return std::ranges::all_of(std::array<size_t, 2>{0, 1}, [&](size_t column) {
    const ColumnProfile& cells = layout.columns[column];
    return TypeOf(row[column]) == CellType::kText &&
           cells.distinct * 5 <= cells.values * 2 &&
           !Recurs(row, column, layout);
  });
}

}  // namespace weft
