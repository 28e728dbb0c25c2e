// Adjacency lists: a left vertex, and then its neighbours.

#include <algorithm>

#include "io/read/formats/list_reader.h"
#include "io/read/table/annotations.h"
#include "io/read/table/list_shape.h"
#include "io/read/table/table_shape.h"

namespace weft {
namespace {

std::optional<double> ScoreAdjacency(const TableLayout& table) {
  if (table.HasIndexColumn())
    return table.width == 3 ? ScoreAdjacency(WithoutColumn(table, 0))
                            : std::nullopt;
  const ColumnProfile& heads = table.columns[0];
  if (table.sample.size() < 2 || (table.declared && !table.has_size_line))
    return std::nullopt;
  if (ListsInCells(table)) {
    const ColumnProfile& cells = table.columns[1];
    const bool are_ids = heads.is_distinct() && heads.values >= 8 &&
                         cells.with_digits == cells.values &&
                         InnerSeparator(table) != ' ';
    return are_ids || table.Cells(1).front().starts_with('[') ? kEvident
           : heads.is_distinct() ? std::optional(kPlausible)
                                 : std::nullopt;
  }
  const bool have_colons = std::ranges::all_of(
      table.sample, [](const TableRow& row) { return row[0].ends_with(':'); });
  const bool have_weights =
      table.columns[1].values > 0 &&
      std::ranges::all_of(table.Cells(1), [](std::string_view cell) {
        return cell.find(':') != std::string_view::npos &&
               ParseNumber(cell.substr(cell.rfind(':') + 1));
      });
  if (!HoldsItems(table, 1) && !(have_weights && IsRagged(table)))
    return std::nullopt;
  if (!IsRagged(table)) {
    const bool is_wide = table.width > (table.columns[1].is_numeric() ? 3 : 2);
    return heads.is_distinct() && is_wide && table.sample.size() > 3
               ? std::optional(kPlausible)
               : std::nullopt;
  }
  const bool stand_apart =
      heads.values > 4 &&
      (heads.numbers_rows() || (ShareInLaterColumns(table, 0) == 0 &&
                                ShareInLaterColumns(table, 1) > 0.3));
  const bool is_prose =
      table.dialect.is_spaces() && table.columns[1].with_digits == 0;
  return heads.is_distinct() && (have_colons || (stand_apart && !is_prose)) &&
                 !MayHoldMoreThanItems(table)
             ? kEvident
             : kPlausible;
}

OpenedReader OpenAdjacency(Workspace& /*workspace*/, LineStream lines,
                           const ReadOptions& options) {
  return OpenLists(std::move(lines), options, /*has_heads=*/true);
}

}  // namespace

const TextFormat kAdjacencyFormat = {.name = "adjacency",
                                     .score = ScoreAdjacency,
                                     .open = OpenAdjacency,
                                     .has_columns = true};

}  // namespace weft
