// A dense table whose rows have no names.

#include <algorithm>

#include "io/read/formats/dense_table.h"
#include "io/read/table/table_shape.h"

namespace weft {
namespace {

std::optional<double> ScoreMatrix(const TableLayout& table) {
  if (table.width < 3 || table.sample.size() < 2 || table.HasIndexColumn() ||
      IsLikeEdges(table))
    return std::nullopt;
  const auto first_two = std::span(table.columns).first(2);
  const bool are_cells =
      std::ranges::all_of(table.columns, [](const ColumnProfile& column) {
        return column.numbers() + column.booleans == column.values &&
               !column.has_times();
      });
  const bool hold_no_ids =
      std::ranges::all_of(first_two, [](const ColumnProfile& column) {
        return (column.has_gaps() &&
                column.nulls < column.values + column.zeros) ||
               column.fractions * 2 > column.values || column.is_binary() ||
               column.booleans > 0;
      });
  const bool names_ids =
      IsId(first_two[0].role) &&
      (IsId(first_two[1].role) || first_two[0].is_distinct());
  if (!are_cells || names_ids || (table.header.empty() && IsRagged(table)))
    return std::nullopt;
  const size_t rows = table.sample.size();
  if (table.width == 3) {
    const bool is_unlike_edges =
        std::ranges::all_of(table.columns, [](const ColumnProfile& column) {
          return (column.is_binary() && column.zeros > 0) ||
                 column.fractions * 2 > column.values || column.booleans > 0;
        });
    return is_unlike_edges && rows >= 5 ? std::optional(kPlausible)
                                        : std::nullopt;
  }
  if (hold_no_ids && (rows > 2 || table.width > 4) &&
      (table.width > 5 || DistinctPairs(table.sample, 0, 1) < rows ||
       first_two[0].fractions > 0))
    return kEvident;
  if (!AreNumbersAlike(table, 0) || rows < 3) return std::nullopt;
  return table.has_size_line && table.width > 4 ? kEvident : kPlausible;
}

OpenedReader OpenMatrix(Workspace& /*workspace*/, LineStream lines,
                        const ReadOptions& options) {
  return OpenDenseTable(std::move(lines), options, /*has_row_names=*/false);
}

}  // namespace

const TextFormat kMatrixFormat = {
    .name = "matrix", .score = ScoreMatrix, .open = OpenMatrix};

}  // namespace weft
