#include "io/read/table/list_shape.h"

#include <algorithm>
#include <set>
#include <span>

#include "io/read/table/cell_type.h"
#include "io/read/table/table_shape.h"

namespace weft {

std::vector<std::string_view> SplitList(std::string_view cell, char separator) {
  const bool has_brackets =
      cell.size() > 1 && ((cell.front() == '[' && cell.back() == ']') ||
                          (cell.front() == '{' && cell.back() == '}'));
  if (has_brackets) cell = cell.substr(1, cell.size() - 2);
  std::vector<std::string_view> items;
  while (!(cell = Trim(cell)).empty()) {
    const bool is_quoted = has_brackets && (cell[0] == '\'' || cell[0] == '"');
    const size_t close =
        is_quoted ? cell.find(cell[0], 1) : std::string_view::npos;
    const size_t end = std::min(
        cell.find(separator, close == std::string_view::npos ? 0 : close),
        cell.size());
    items.push_back(close == std::string_view::npos
                        ? Trim(cell.substr(0, end))
                        : cell.substr(1, close - 1));
    cell.remove_prefix(std::min(end + 1, cell.size()));
  }
  return items;
}

bool ListsInCells(const TableLayout& table) {
  const std::optional<char> inner = InnerSeparator(table);
  if (!inner) return false;
  std::set<std::string_view> distinct;
  std::set<size_t> lengths;
  size_t count = 0;
  bool are_marked = true;
  for (const std::string_view cell : table.Cells(1)) {
    const std::vector<std::string_view> items = SplitList(cell, *inner);
    distinct.insert(items.begin(), items.end());
    lengths.insert(items.size());
    count += items.size();
    are_marked =
        are_marked && (cell.starts_with("['") || cell.starts_with("[\"") ||
                       std::ranges::all_of(items, HasDigit));
  }
  const ColumnProfile& cells = table.columns[1];
  if (cells.is_numeric() || cells.has_times()) return false;
  // An id may have two or three parts.
  if (lengths.size() == 1)
    return are_marked &&
           (*lengths.begin() > 3 || table.Cells(1).front().starts_with('['));
  if (are_marked) return true;
  // Words recur in titles too, but less than items do in lists.
  const bool items_recur =
      distinct.size() * 2 <= count && cells.distinct * 2 > distinct.size();
  return cells.values > 3 && (*inner != ' ' ? distinct.size() * 5 <= count * 4
                                            : items_recur && table.is_whole);
}

bool HoldsItems(const TableLayout& table, size_t first) {
  if (first + 1 >= table.columns.size() && !IsRagged(table)) return false;
  if (!table.header.empty() && table.header.size() > 2 &&
      !table.header[2].empty() &&
      !AreNumbered(std::span(table.header).subspan(first)))
    return false;
  const ColumnProfile item = ColumnProfile::Of(table.sample, first);
  const ColumnProfile next =
      ColumnProfile::Of(table.sample, std::max<size_t>(first + 1, 2));
  if (item.is_numeric() != next.is_numeric() || !RowsAreSets(table, first))
    return false;
  const auto ends_in_text = [](const TableRow& row) {
    return row.size() > 1 && TypeOf(row.back()) == CellType::kText;
  };
  if (item.is_numeric() && std::ranges::any_of(table.sample, ends_in_text))
    return false;
  if (std::ranges::any_of(std::span(table.columns).subspan(first),
                          [&](const ColumnProfile& column) {
                            return column.fractions > 0 ||
                                   (column.values > 0 &&
                                    column.has_times() != item.has_times());
                          }))
    return false;
  if (item.is_numeric())
    return IsRagged(table) ? next.most * 4 >= item.most || RowsRise(table)
                           : RowsRise(table) || AreNumbersAlike(table, first);
  return ShareInLaterColumns(table, first) >= 0.3 ||
         (IsRagged(table) &&
          (item.Mostly(item.with_digits) == next.Mostly(next.with_digits)) &&
          (first == 0 ? table.dialect.separator != "\t"
                      : table.columns[0].is_distinct()));
}

bool CountsItems(const TableLayout& table, size_t column) {
  return std::ranges::all_of(table.sample, [=](const TableRow& row) {
    return column < row.size() &&
           ParseCount(row[column]) == row.size() - column - 1;
  });
}

bool MayHoldMoreThanItems(const TableLayout& table) {
  return CountsItems(table, 0) || CountsItems(table, 1) ||
         std::ranges::all_of(table.sample, [&](const TableRow& row) {
           return row.size() % 2 == table.sample[0].size() % 2;
         });
}

}  // namespace weft
