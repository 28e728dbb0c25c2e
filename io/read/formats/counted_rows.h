// The formats that give their sizes on the first line, and then a row of
// numbers on each line. Rows and columns are numbered from 1.

#ifndef WEFT_IO_READ_FORMATS_COUNTED_ROWS_H_
#define WEFT_IO_READ_FORMATS_COUNTED_ROWS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "io/read/text_reader.h"

namespace weft {

struct RowsHeader {
  const char* format;
  PerSide<uint64_t> shape;
  bool has_row_weights =
      false;  // A row starts with the weight of all its edges.
  bool has_entry_weights = false;  // A weight follows each column.
  uint64_t trailing_lines = 0;     // They say nothing of the edges.
  std::optional<uint64_t> entries;
};

// The counts on the first line that is not a comment, and the words of the
// lines after it.
struct CountedSample {
  explicit CountedSample(const TextSample& sample);

  std::vector<uint64_t> sizes;
  std::vector<std::vector<std::string_view>> rows;
};

// Moves past the comments and the first line, and returns its counts.
absl::StatusOr<std::vector<uint64_t>> ReadSizes(LineStream& lines);

OpenedReader OpenCountedRows(LineStream lines, ReadOptions options,
                             const RowsHeader& header);

}  // namespace weft

#endif  // WEFT_IO_READ_FORMATS_COUNTED_ROWS_H_
