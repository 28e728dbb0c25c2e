#include "io/read/table/annotations.h"

#include <algorithm>

#include "io/read/table/table_shape.h"

namespace weft {

TableLayout WithoutColumn(TableLayout table, size_t column) {
  const auto drop = [column](TableRow& row) {
    if (column < row.size())
      row.erase(row.begin() + static_cast<ptrdiff_t>(column));
  };
  std::ranges::for_each(table.sample, drop);
  std::erase(table.sample, TableRow());
  drop(table.header);
  --table.width;
  table.Profile();
  return table;
}

std::optional<TableLayout> WithoutTitles(const TableLayout& table) {
  const ColumnProfile& titles = table.columns[1];
  if (table.width < 3 || titles.values < 5 ||
      titles.numbers() * 2 > titles.values || !table.columns[0].is_distinct() ||
      !titles.Mostly(titles.distinct) || titles.role == NameRole::kObject)
    return std::nullopt;
  TableLayout rest = WithoutColumn(table, 1);
  return IsRagged(rest) || InnerSeparator(rest).value_or(' ') != ' '
             ? std::optional(rest)
             : std::nullopt;
}

Range CellColumns(const TableLayout& table, size_t names) {
  const auto has_text = [&](size_t column) {
    const ColumnProfile cells = ColumnProfile::Of(table.sample, column);
    return (cells.numbers() + cells.booleans) * 2 < cells.values;
  };
  constexpr size_t kMostAnnotations = 8;
  Range cells = {names + 1, std::max(table.width, names + 1)};
  if (table.header.empty() || HoldsMarks(table)) return cells;
  for (size_t i = 0;
       i < kMostAnnotations && cells.size() > 1 && has_text(cells.end - 1); ++i)
    --cells.end;
  for (size_t column = names + 1;
       column + 1 < std::min(cells.end, names + kMostAnnotations); ++column) {
    if (has_text(column)) cells.begin = column + 1;
  }
  // In a table of words, "length" and "id" are cells.
  for (; cells.size() > 1; ++cells.begin) {
    const std::string& name = table.header[cells.begin];
    const bool is_id =
        IsId(RoleOf(name)) && name.size() > 3 && HasWordAmong(name, " id ");
    if (!is_id &&
        !(cells.begin > 1 && HasWordAmong(name, " start end length otus ")))
      break;
  }
  // Many ids in a row are the columns' names.
  if (cells.begin > names + kMostAnnotations ||
      (cells.begin > names + 1 && cells.size() == 1 &&
       HasWordAmong(table.header[cells.begin], " id ")))
    cells.begin = names + 1;
  return cells;
}

}  // namespace weft
