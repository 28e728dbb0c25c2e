#include "io/read/table/edge_columns.h"

#include <algorithm>

#include "absl/strings/str_join.h"

#include "io/read/table/column_names.h"

namespace weft {
namespace {

using Column = std::optional<size_t>;

absl::StatusOr<Column> Find(const TableLayout& layout,
                            const std::string& wanted) {
  if (wanted.empty()) return std::nullopt;
  const TableRow& names = layout.header;
  auto found = std::ranges::find(names, wanted);
  if (found == names.end())
    found = std::ranges::find(names, Lowercase(wanted), Lowercase);
  if (found != names.end()) return found - names.begin();
  if (const auto number = ParseCount(wanted);
      number && *number >= 1 && *number <= layout.width)
    return *number - 1;
  const auto quote = [](std::string* out, const std::string& name) {
    *out += Quoted(name);
  };
  return UsageError(
      "there is no column %s; the columns are numbered 1 to %d%s%s",
      Quoted(wanted), layout.width, names.empty() ? "" : " and named ",
      absl::StrJoin(names, ", ", quote));
}

// A date as 20240131, or seconds to nanoseconds since 1970, from 1989 to 2049.
bool IsTimestamp(std::string_view cell) {
  const double value = ParseNumber(cell).value_or(0);
  if (const uint64_t date = ParseCount(cell).value_or(0);
      date >= 19000101 && date <= 20991231) {
    return date / 100 % 100 - 1 < 12 && date % 100 - 1 < 31;
  }
  return std::ranges::any_of(
      std::array{1e0, 1e3, 1e6, 1e9}, [value](double unit) {
        return value >= 6e8 * unit && value <= 2.5e9 * unit;
      });
}

// Why a column is not the weight, or null if it is.
const char* WhyNotWeight(const TableLayout& layout, size_t column) {
  const std::string name =
      column < layout.header.size() ? layout.header[column] : "";
  if (NamesAWeight(name)) return nullptr;
  const std::vector<std::string_view> cells = layout.Cells(column);
  if (cells.empty()) return "is empty";
  if (NamesATime(name) || std::ranges::all_of(cells, IsTimestamp))
    return "holds times";
  return static_cast<size_t>(std::ranges::count_if(cells, IsNumeric)) * 2 <
                 cells.size()
             ? "is not numeric"
             : nullptr;
}

}  // namespace

absl::StatusOr<EdgeColumns> ChooseEdgeColumns(const TableLayout& layout,
                                              const ReadOptions& options) {
  if (options.columns) return *options.columns;
  PerSide<Column> ids;
  EdgeColumns columns;
  WEFT_ASSIGN_OR_RETURN(ids.left, Find(layout, options.left));
  WEFT_ASSIGN_OR_RETURN(ids.right, Find(layout, options.right));
  WEFT_ASSIGN_OR_RETURN(columns.weight, Find(layout, options.weight));

  const size_t first = layout.HasIndexColumn() ? 1 : 0;
  const auto first_free = [&] {
    size_t column = first;
    while (column == ids.left || column == ids.right ||
           column == columns.weight)
      ++column;
    return column;
  };
  for (const Side side : kSides) {
    if (!ids[side]) ids[side] = first_free();
    columns.ids[side] = *ids[side];
  }
  if (ids.left == ids.right)
    return UsageError("--left and --right name the same column");

  std::string remark;
  if (options.unweighted) {
    columns.weight.reset();
  } else if (const size_t third = first_free();
             !columns.weight && third < layout.width) {
    // With ids further right, only a name can point out the weight.
    const bool ids_lead = third == first + 2;
    const char* const reason = ids_lead ? WhyNotWeight(layout, third) : nullptr;
    if (reason != nullptr)
      remark = absl::StrFormat(" (%s %s; --weight picks a column)",
                               layout.ColumnName(third), reason);
    if (ids_lead && reason == nullptr) columns.weight = third;
    for (size_t column = third;
         !ids_lead && !columns.weight && column < layout.header.size();
         ++column) {
      if (column != ids.left && column != ids.right &&
          NamesAWeight(layout.header[column]))
        columns.weight = column;
    }
  }
  if (columns.weight)
    columns.decimal_mark = options.decimal_mark.value_or(
        DecimalMark(layout.Cells(*columns.weight)));
  columns.description = absl::StrFormat(
      "left %s, right %s, %s%s%s", layout.ColumnName(columns.ids.left),
      layout.ColumnName(columns.ids.right),
      columns.weight ? "weight " + layout.ColumnName(*columns.weight)
                     : "no weight",
      columns.decimal_mark == ',' ? " with decimal commas" : "", remark);
  return columns;
}

}  // namespace weft
