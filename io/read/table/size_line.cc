#include "io/read/table/size_line.h"

#include <algorithm>
#include <vector>

namespace weft {

std::optional<Declared> ReadSizeLine(const TableRow& row,
                                     const TableLayout& below) {
  std::vector<double> sizes;
  for (const std::string& cell : row) {
    const std::optional<uint64_t> size = ParseCount(cell);
    if (!size || sizes.size() == 3) return std::nullopt;
    sizes.push_back(static_cast<double>(*size));
  }
  const auto rows = static_cast<double>(below.sample.size());
  const auto width = static_cast<double>(below.width);
  const auto counts_rows = [&](size_t i) {
    return below.is_whole ? sizes[i] == rows : sizes[i] > rows;
  };
  const auto declare = [&](bool holds, size_t i) {
    return holds ? std::optional(Declared{ParseCount(row[i]).value_or(0),
                                          /*exactly=*/true})
                 : std::nullopt;
  };
  if (sizes.size() == 1) return declare(rows > 1 && counts_rows(0), 0);
  // The rows and columns of a dense matrix, or word2vec's words and dimensions.
  if (sizes.size() == 2 && width > 2 && counts_rows(0) &&
      (sizes[1] == width || sizes[1] + 1 == width))
    return declare(true, 0);

  const ColumnProfile left = ColumnProfile::Of(below.sample, 0);
  const ColumnProfile right = ColumnProfile::Of(below.sample, 1);
  if (rows < 6 || left.wholes + right.wholes < 2 * below.sample.size() ||
      sizes[0] < left.most)
    return std::nullopt;
  // A few rows could match by chance.
  const bool are_many = rows >= 8;
  if (sizes.size() == 2) {  // The vertices and the edges.
    return declare(are_many && sizes[0] >= right.most && counts_rows(1) &&
                       (below.is_whole || sizes[1] > sizes[0]),
                   1);
  }
  // The rows, the columns and the entries. Too many entries may mean a
  // truncated file.
  const double heaviest = ColumnProfile::Of(below.sample, 2).most;
  const bool is_exact =
      below.is_whole && counts_rows(2) && (are_many || sizes[2] > heaviest);
  const bool is_no_weight = are_many &&
                            sizes[2] > std::max(rows, 4 * heaviest) &&
                            sizes[2] <= sizes[0] * sizes[1];
  return declare(sizes[1] >= right.most && (is_exact || is_no_weight), 2);
}

}  // namespace weft
