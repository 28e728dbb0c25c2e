// What a user can say about an input. Whatever is unset is told from its
// content.

#ifndef WEFT_IO_READ_READ_OPTIONS_H_
#define WEFT_IO_READ_READ_OPTIONS_H_

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"

#include "io/graph.h"
#include "io/memory/byte_size.h"
#include "io/read/text.h"

namespace weft {

// Where a table has the ids and the weight.
struct EdgeColumns {
  PerSide<size_t> ids;
  std::optional<size_t> weight;
  char decimal_mark = 0;
  // The right id is all the rest of the row.
  bool right_runs_on = false;
  std::string remark;  // Why the column after the ids is not the weight.
  std::string doubt;   // Why the choice may be wrong.
};

// What a table is read for. Any but a graph is read without a notice, and a
// doubtful first line counts as a row, because a header taken for one matches
// no vertex.
enum class Purpose : uint8_t { kGraph, kLinks, kTags, kLabels, kDescriptions };

class InputStream;
class SeenCells;

// Is shown each text of an input, decompressed, and says whether to read it. If
// it says no, it may use the text up.
using TextScreen = std::function<absl::StatusOr<bool>(InputStream& text)>;

// What the earlier inputs of a graph pass on to the next.
struct EarlierInputs {
  // The names of their columns, which a later input may have in another order.
  PerSide<std::string> ids;
  std::string weight;
  // The rows so far of the formats that number their rows.
  uint64_t rows = 0;
  std::shared_ptr<SeenCells> cells;
};

struct ReadOptions {
  WeightRule weight_rule() const { return {unweighted, skip_bad_lines}; }
  std::string format;
  std::string encoding;   // As iconv names it.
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
  // The ids that stand for no value. If empty, the usual ones.
  std::vector<std::string> nulls;
  bool keep_nulls = false;
  std::string layer;  // The matrix of an .h5ad file, if not X.
  bool separate_cells = false;

  Purpose purpose = Purpose::kGraph;
  TextScreen screen;             // May be empty.
  bool header_may_recur = true;  // As in files that were joined.
  EarlierInputs earlier;
  // What the chosen reading, or an earlier part of the input, showed. A line
  // that repeats the names is not an edge.
  bool is_later_part = false;
  std::vector<std::string> column_names;
  std::optional<EdgeColumns> columns;
  // For the error of a bad line, if the sample has many: the readings that have
  // none.
  std::string other_readings;
  // How much text a thread parses at a time.
  size_t chunk_bytes = 128 * kKiB;
};

}  // namespace weft

#endif  // WEFT_IO_READ_READ_OPTIONS_H_
