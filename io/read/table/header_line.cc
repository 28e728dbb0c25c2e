#include "io/read/table/header_line.h"

#include <algorithm>

#include "absl/strings/ascii.h"

#include "io/read/table/column_names.h"

namespace weft {
namespace {

bool HasDigit(std::string_view cell) {
  return std::ranges::any_of(cell, absl::ascii_isdigit);
}

// Whether there are at least `fewest` cells, and nearly all pass `test`.
bool Mostly(const std::vector<std::string_view>& cells, size_t fewest,
            bool (*test)(std::string_view)) {
  return cells.size() >= fewest &&
         static_cast<size_t>(std::ranges::count_if(cells, test)) * 10 >=
             cells.size() * 9;
}

// A header repeats where files were joined. An id repeats in other rows.
bool Recurs(const TableRow& row, size_t column, const TableLayout& below) {
  return std::ranges::any_of(below.sample, [&](const TableRow& other) {
    return other != row && column < other.size() &&
           other[column] == row[column];
  });
}

}  // namespace

HeaderVerdict JudgeFirstRow(const TableRow& row, const TableLayout& below) {
  if (row[0].empty() && row.size() > 2)
    return HeaderVerdict::kHeader;  // An index, or a table's corner.

  size_t text_above_numbers = 0;
  for (size_t column = 0; column < row.size(); ++column) {
    const std::vector<std::string_view> cells = below.Cells(column);
    if (!cells.empty() && !Mostly(cells, 1, IsNumeric)) continue;
    if (IsNumeric(row[column])) return HeaderVerdict::kData;
    if (!cells.empty() && !row[column].empty()) ++text_above_numbers;
  }
  const int names =
      (NamesAVertex(row[0]) ? 1 : 0) + (NamesAVertex(row[1]) ? 1 : 0);
  const bool recurs = Recurs(row, 0, below) || Recurs(row, 1, below);
  if (row.size() > 2 && (NamesAWeight(row[2]) || NamesATime(row[2])) &&
      (text_above_numbers > 0 || names == 2))
    return HeaderVerdict::kHeader;
  if (recurs)
    return names == 2 || text_above_numbers == row.size()
               ? HeaderVerdict::kDoubtful
               : HeaderVerdict::kData;
  if (names == 2) return HeaderVerdict::kHeader;

  // Ids such as "u17" below a name such as "reader".
  constexpr size_t kFewestForShape = 3;
  const auto stands_out = [&](size_t column) {
    return !HasDigit(row[column]) &&
           Mostly(below.Cells(column), kFewestForShape, HasDigit);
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

bool IsWholeHeader(const TableRow& row, size_t width) {
  return row.size() == width && NamesAVertex(row[0]) && NamesAVertex(row[1]);
}

}  // namespace weft
