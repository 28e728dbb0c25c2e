// Baskets: a line is a left vertex, and its fields are its neighbours.

#include "io/read/formats/list_reader.h"
#include "io/read/table/list_shape.h"
#include "io/read/table/table_shape.h"

namespace weft {
namespace {

std::optional<double> ScoreBaskets(const TableLayout& table) {
  if (table.sample.size() < 3 || table.HasIndexColumn() ||
      (table.declared && !table.has_size_line) || !HoldsItems(table, 0))
    return std::nullopt;
  const ColumnProfile& first = table.columns[0];
  if (!IsRagged(table)) {
    if (!first.is_numeric())
      return table.width > 2 && ShareInLaterColumns(table, 1) >= 0.3
                 ? std::optional(kPlausible)
                 : std::nullopt;
    if (table.width < 4 || table.sample.size() < 5 || first.counts_up())
      return std::nullopt;
    const bool rise = RowsRise(table);
    const bool may_be_baskets =
        IsLikeEdges(table)
            ? rise && table.width > 4 && !table.columns[2].is_like_weights()
            : rise || table.width > 4;
    return may_be_baskets ? std::optional(kPlausible) : std::nullopt;
  }
  const bool is_an_item =
      first.is_numeric()
          ? RowsRise(table)
          : !table.dialect.is_spaces() && ShareInLaterColumns(table, 0) >= 0.6;
  return is_an_item && first.distinct * 4 <= first.values * 3 &&
                 !MayHoldMoreThanItems(table)
             ? kEvident
             : kPlausible;
}

OpenedReader OpenBaskets(Workspace& /*workspace*/, LineStream lines,
                         const ReadOptions& options) {
  return OpenLists(std::move(lines), options, /*has_heads=*/false);
}

}  // namespace

const TextFormat kBasketsFormat = {.name = "baskets",
                                   .score = ScoreBaskets,
                                   .open = OpenBaskets,
                                   .has_columns = true};

}  // namespace weft
