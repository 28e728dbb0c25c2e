#include "io/read/table/table_shape.h"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <span>
#include <string_view>

#include "io/read/table/cell_type.h"

namespace weft {

bool IsRagged(const TableLayout& table) {
  std::map<size_t, size_t> counts;
  size_t most = 0;
  for (const TableRow& row : table.sample)
    most = std::max(
        most,
        ++counts[std::find_if_not(row.rbegin(), row.rend(), IsNull).base() -
                 row.begin()]);
  // Separators without quotes make a few rows longer, but no id holds a tab.
  const size_t most_in_twenty =
      table.dialect.separator == "\t" && counts.size() > 2 ? 19 : 15;
  return counts.size() >= 2 &&
         counts.rbegin()->first > (counts.size() > 2 ? 2 : 3) &&
         most * 20 <= table.sample.size() * most_in_twenty;
}

bool SplitsBrackets(const TableLayout& table) {
  // Under a header, as in a result or an export, they are part of the ids.
  if (NamesAVertex(table.columns[0].name)) return false;
  return table.columns[0].Mostly(
      std::ranges::count_if(table.Cells(0), [](std::string_view cell) {
        return cell.find_first_of("([{") == 0 &&
               cell.find_first_of(")]}") == std::string_view::npos &&
               cell.size() > 1;
      }));
}

bool IsLikeEdges(const TableLayout& table) {
  if (table.declared && !table.declared->exactly)
    return true;  // KONECT or SNAP.
  const ColumnProfile& first = table.columns[0];
  return first.distinct * 4 <= first.values * 3 && first.fractions == 0 &&
         !(first.is_binary() && table.columns[1].is_binary()) &&
         DistinctPairs(table.sample, 0, 1) * 10 >= table.sample.size() * 9;
}

bool AreNumbersAlike(const TableLayout& table, size_t first) {
  const auto columns = std::span(table.columns).subspan(first);
  double top = 0;
  double lowest_top = std::numeric_limits<double>::infinity();
  double highest_bottom = 0;
  for (const ColumnProfile& column : columns) {
    if (column.numbers() + column.booleans < column.values ||
        column.has_times())
      return false;
    top = std::max(top, column.most);
    if (column.has_gaps()) continue;
    lowest_top = std::min(lowest_top, column.most);
    highest_bottom = std::max(highest_bottom, column.least);
  }
  if (columns.size() > 1 && columns[0].zeros > 0 && columns[0].has_gaps() &&
      columns[1].has_gaps())
    return true;
  return lowest_top * 4 >= top && highest_bottom <= lowest_top;
}

bool HoldsMarks(const TableLayout& table) {
  const auto is_mark = [](const std::string& cell) {
    return IsNull(cell) || ParseMark(cell).has_value();
  };
  return table.width > 3 && table.sample.size() > 2 &&
         std::ranges::all_of(table.sample, [&](const TableRow& row) {
           return row.empty() ||
                  std::all_of(row.begin() + 1, row.end(), is_mark);
         });
}

double ShareInLaterColumns(const TableLayout& table, size_t column) {
  std::set<std::string_view> later;
  for (const TableRow& row : table.sample) {
    for (size_t i = column + 1; i < row.size(); ++i) later.insert(row[i]);
  }
  const std::vector<std::string_view> cells = table.Cells(column);
  const auto shared = std::ranges::count_if(
      cells, [&](std::string_view cell) { return later.contains(cell); });
  return static_cast<double>(shared) /
         static_cast<double>(std::max<size_t>(cells.size(), 1));
}

std::optional<char> InnerSeparator(const TableLayout& table) {
  if (!table.Cells(2).empty()) return std::nullopt;
  const std::vector<std::string_view> cells = table.Cells(1);
  for (const char separator : {'|', ';', ',', ' '}) {
    const size_t lists =
        std::ranges::count_if(cells, [&](std::string_view cell) {
          return cell.find(separator) != std::string_view::npos;
        });
    if (lists > 0 && lists * 4 >= cells.size()) return separator;
  }
  // Most lists may have one item.
  const auto is_list = [](std::string_view cell) {
    return cell.starts_with("['") || cell == "[]";
  };
  return !cells.empty() && std::ranges::all_of(cells, is_list)
             ? std::optional(',')
             : std::nullopt;
}

bool RowsAreSets(const TableLayout& table, size_t first) {
  const size_t sets =
      std::ranges::count_if(table.sample, [&](const TableRow& row) {
        std::set<std::string_view> seen;
        for (size_t i = first; i < row.size(); ++i) {
          if (!IsNull(row[i]) && !seen.insert(row[i]).second) return false;
        }
        return true;
      });
  return sets * 10 >= table.sample.size() * 9;
}

bool RowsRise(const TableLayout& table) {
  return std::ranges::all_of(table.sample, [](const TableRow& row) {
    return std::ranges::all_of(row,
                               [](const std::string& cell) {
                                 return ParseCount(cell).has_value();
                               }) &&
           std::ranges::adjacent_find(row, std::greater_equal<>(),
                                      ParseCount) == row.end();
  });
}

}  // namespace weft
