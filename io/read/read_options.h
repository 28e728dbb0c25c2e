// What a user can say about an input. Whatever is unset is told from its
// content.

#ifndef WEFT_IO_READ_READ_OPTIONS_H_
#define WEFT_IO_READ_READ_OPTIONS_H_

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "io/graph.h"
#include "io/system/byte_size.h"

namespace weft {

// Where a table has the ids and the weight.
struct EdgeColumns {
  PerSide<size_t> ids;
  std::optional<size_t> weight;
  char decimal_mark = 0;
  // For the user: the three choices, and why a third column is not the weight.
  std::string description;
};

struct ReadOptions {
  std::string format;
  std::string separator;  // " " stands for runs of spaces and tabs.
  std::optional<bool> header;
  std::optional<bool> quotes;
  std::optional<char> decimal_mark;
  // Columns, by name or by number from 1.
  std::string left;
  std::string right;
  std::string weight;
  bool unweighted = false;
  bool skip_bad_lines = false;

  // A table of labels is read without a notice. A doubtful first line counts as
  // a row, because a header taken for one matches no vertex.
  bool is_label_table = false;
  // What an earlier part of the input showed. A line that repeats the names is
  // not an edge.
  std::vector<std::string> column_names;
  std::optional<EdgeColumns> columns;
  // How much text a thread parses at a time.
  size_t chunk_bytes = 128 * kKiB;
};

}  // namespace weft

#endif  // WEFT_IO_READ_READ_OPTIONS_H_
